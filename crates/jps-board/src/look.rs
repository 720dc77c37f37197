//! The course's file of display settings.

use std::path::Path;

use jps_input::{Fault, Place};
use serde::{Deserialize, Serialize};

/// Colours, sizes and pace, as the course's `gui.json` has them. All are optional.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Look {
    colors: Colours,
    window_size: Option<Size>,
    buttons_height: Option<u16>,
    step_ms: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(default)]
struct Colours {
    empty: [u8; 3],
    target: [u8; 3],
    obstacle: [u8; 3],
    pedestrian: [u8; 3],
}

impl Default for Colours {
    fn default() -> Self {
        Self { empty: [255, 255, 255], target: [0, 158, 115], obstacle: [61, 68, 77], pedestrian: [213, 94, 0] }
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
struct Size {
    width: u16,
    height: u16,
}

impl Look {
    /// Reads a settings file.
    pub fn load(path: &Path) -> Result<Self, Fault> {
        serde_json::from_str(&jps_input::read_text(path)?).map_err(|cause| {
            let help =
                "it may have colors (each [red, green, blue] up to 255), window_size, buttons_height and step_ms";
            Fault::error(format!("cannot use the settings: {cause}")).at(Place::line_of(path, cause.line())).help(help)
        })
    }
}
