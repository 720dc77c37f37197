//! Mean and deviation.

/// The count, mean and sample standard deviation of some values. Both are 0 where there are too few.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spread {
    /// How many there are.
    pub count: usize,
    /// Their mean.
    pub mean: f64,
    /// Their sample standard deviation.
    pub deviation: f64,
}

impl Spread {
    /// Goes through the values twice.
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (count, sum) = values.clone().fold((0, 0.0), |(count, sum), value| (count + 1, sum + value));
        let mean = ratio(sum, count as f64);
        let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
        Self { count, mean, deviation: ratio(squares, count as f64 - 1.0).sqrt() }
    }
}

/// The quotient, and 0 if there is nothing to divide by: the mean of nobody is 0 in all tables.
pub(crate) fn ratio(sum: f64, count: f64) -> f64 {
    if count > 0.0 { sum / count } else { 0.0 }
}

impl std::fmt::Display for Spread {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let decimals = f.precision().unwrap_or(2);
        write!(f, "{:.decimals$} ± {:.decimals$}", self.mean, self.deviation)
    }
}
