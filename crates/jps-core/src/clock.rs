//! Simulated time, which is counted in steps so that it never drifts.

/// Rounding must not move an instant into the next step.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    steps_done: i32,
    step_size: f64,
}

impl Clock {
    pub fn new(step_size: f64) -> Self {
        Self { steps_done: 0, step_size }
    }

    pub fn tick(&mut self) {
        // The last number stands for a start that never comes.
        self.steps_done = (self.steps_done + 1).min(i32::MAX - 1);
    }

    /// How many steps are done, which is also the number of the next one.
    pub fn step(&self) -> i32 {
        self.steps_done
    }

    pub fn now(&self) -> f64 {
        self.time_of(self.steps_done)
    }

    /// The time at which a step starts, without the rounding noise of the product.
    pub fn time_of(&self, step: i32) -> f64 {
        (f64::from(step) * self.step_size * 1e9).round() / 1e9
    }

    pub fn since(&self, step: i32) -> f64 {
        self.time_of(self.steps_done - step)
    }

    /// The first step that starts at `time` or later.
    pub fn step_at(&self, time: f64) -> i32 {
        (time / self.step_size - TOLERANCE).ceil() as i32
    }

    pub fn has_reached(&self, time: f64) -> bool {
        self.steps_done >= self.step_at(time)
    }

    /// The whole number of steps that is nearest to `period`, in seconds.
    pub fn rounded(&self, period: f64) -> f64 {
        (period / self.step_size).round().max(1.0) * self.step_size
    }

    /// Whether this is one of the steps that come every `period` seconds.
    pub fn is_due(&self, period: f64) -> bool {
        self.steps_done % ((period / self.step_size).round() as i32).max(1) == 0
    }
}
