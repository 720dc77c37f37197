//! The course's `output_filename`, of which only the last part counts here. Saving leaves it as it was written.

use std::path::Path;

use serde_json::Value;

use super::Scenario;

fn name_in(json: &str) -> Option<String> {
    let path = serde_json::from_str::<String>(json).ok()?;
    let name = Path::new(path.rsplit(['/', '\\', ':']).next()?).file_stem()?.to_str()?;
    Some(name.replace(char::is_control, "_"))
}

impl Scenario {
    pub(super) fn set_output_filename(&mut self, json: &str) {
        self.output_name = name_in(json);
        if self.output_filename() != json {
            self.output_filename = Some(json.to_owned());
        }
    }

    /// As JSON.
    pub(super) fn output_filename(&self) -> String {
        match &self.output_filename {
            Some(written) if name_in(written) == self.output_name => written.clone(),
            _ => Value::from(self.output_name.as_ref().map(|name| format!("{name}.csv"))).to_string(),
        }
    }
}
