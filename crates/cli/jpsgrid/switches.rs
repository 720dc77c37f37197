//! The flags that override a scenario's rules.

use jps_grid::Rules;
use jps_input::Fault;

#[derive(clap::Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Rules, which override the file's")]
pub struct Switches {
    /// Seed of the update order and of ties [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<String>,
    /// End after this step [default: 100000]
    #[arg(long, value_name = "N")]
    max_steps: Option<String>,
    /// Cost field: euclidean, dijkstra or fast_marching
    #[arg(long, alias = "distance-computation", value_name = "NAME")]
    field: Option<String>,
    /// Whether people who arrive leave the grid
    #[arg(long, alias = "is-absorbing", value_name = "BOOL", num_args = 0..=1, default_missing_value = "true")]
    absorbing: Option<String>,
    /// Side of a cell in metres
    #[arg(long, value_name = "M")]
    cell_size: Option<String>,
    /// Duration of a step in seconds
    #[arg(long, value_name = "S")]
    dt: Option<String>,
    /// moore (8 cells) or von_neumann (4)
    #[arg(long, value_name = "NAME")]
    neighbourhood: Option<String>,
    /// Whether a diagonal move may pass an obstacle's corner
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true")]
    corner_cutting: Option<String>,
    /// shuffled, ordered or parallel
    #[arg(long, value_name = "NAME")]
    update: Option<String>,
    /// Range of the avoidance cost in cells; 0 is off
    #[arg(long, value_name = "CELLS")]
    r_max: Option<String>,
    /// Weight of the avoidance cost
    #[arg(long, value_name = "B")]
    beta: Option<String>,
    /// Seconds for which a cell stays closed after someone has left it
    #[arg(long, value_name = "S")]
    time_gap: Option<String>,
    /// Whether the left and right edges join, with everybody heading right
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true")]
    periodic_x: Option<String>,
}

impl Switches {
    pub fn apply(&self, rules: &mut Rules) -> Result<(), Fault> {
        let switches = [
            ("seed", &self.seed),
            ("max_steps", &self.max_steps),
            ("distance_computation", &self.field),
            ("is_absorbing", &self.absorbing),
            ("cell_size", &self.cell_size),
            ("dt", &self.dt),
            ("neighbourhood", &self.neighbourhood),
            ("corner_cutting", &self.corner_cutting),
            ("update", &self.update),
            ("r_max", &self.r_max),
            ("beta", &self.beta),
            ("time_gap", &self.time_gap),
            ("periodic_x", &self.periodic_x),
        ];
        switches.into_iter().try_for_each(|(key, text)| text.iter().try_for_each(|text| rules.set(key, text)))
    }
}
