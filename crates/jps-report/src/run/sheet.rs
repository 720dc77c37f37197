//! Tables on disk: the classic `.dat` file, and its CSV twin.

use std::io::Write;
use std::path::{Path, PathBuf};

use jps_geometry::Point;
use jps_input::{Fault, OutputFile, csv_field};

/// Decimals in CSV files.
const PRECISE: u32 = 6;

/// Writes a number with a fixed count of decimals, several times as fast as `write!`.
pub(super) fn push_fixed(text: &mut Vec<u8>, value: f64, decimals: u32) {
    let scaled = value.abs() * 10_u64.pow(decimals) as f64;
    if scaled >= 1e15 || scaled.is_nan() {
        return text.extend_from_slice(format!("{value:.*}", decimals as usize).as_bytes());
    }
    let mut rest = (scaled + 0.5) as u64;
    if value < 0.0 && rest > 0 {
        text.push(b'-');
    }
    let mut digits = [b'.'; 24];
    let point = digits.len() - 1 - decimals as usize;
    let mut start = digits.len();
    while rest > 0 || start >= point {
        start -= 1;
        if start != point {
            digits[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
    }
    text.extend_from_slice(&digits[start..]);
}

/// Writes closed rings in the classic notation: `(((x, y), (x, y), ...), (...))`.
pub(super) fn push_rings(text: &mut Vec<u8>, rings: &[Vec<Point>], scale: f64, decimals: u32) {
    text.push(b'(');
    for (index, ring) in rings.iter().enumerate() {
        text.extend_from_slice(if index > 0 { b", (" } else { b"(" });
        for (index, corner) in ring.iter().chain(ring.first()).enumerate() {
            text.extend_from_slice(if index > 0 { b", (" } else { b"(" });
            push_fixed(text, corner.x * scale, decimals);
            text.extend_from_slice(b", ");
            push_fixed(text, corner.y * scale, decimals);
            text.push(b')');
        }
        text.push(b')');
    }
    text.push(b')');
}

/// Rows as text. Each field is followed by its separator, and [`Rows::end`] turns the last one into a line end.
#[derive(Default)]
pub(super) struct Rows {
    dat: Vec<u8>,
    csv: Vec<u8>,
}

impl Rows {
    /// A whole number in both files.
    pub fn whole(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.dat.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
        self.dat.push(b'\t');
        self.csv_whole(value)
    }

    /// A frame number, with at least five digits in the classic file.
    pub fn frame(&mut self, frame: i64) -> &mut Self {
        if frame >= 0 {
            self.dat.extend_from_slice(&b"0000"[(frame.checked_ilog10().unwrap_or(0) as usize).min(4)..]);
        }
        self.whole(frame)
    }

    /// A number in both files, with this many decimals in the classic one.
    pub fn number(&mut self, value: f64, decimals: u32) -> &mut Self {
        push_fixed(&mut self.dat, value, decimals);
        self.dat.push(b'\t');
        self.csv([value])
    }

    /// A polygon in the classic file alone, in tenths of a millimetre.
    pub fn dat_rings(&mut self, rings: &[Vec<Point>]) -> &mut Self {
        push_rings(&mut self.dat, rings, 1e4, 3);
        self.dat.push(b'\t');
        self
    }

    /// Numbers in the CSV file alone.
    pub fn csv<const N: usize>(&mut self, values: [f64; N]) -> &mut Self {
        for value in values {
            push_fixed(&mut self.csv, value, PRECISE);
            self.csv.push(b',');
        }
        self
    }

    pub fn csv_whole(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.csv.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
        self.csv.push(b',');
        self
    }

    pub fn csv_text(&mut self, text: &str) -> &mut Self {
        self.csv.extend_from_slice(csv_field(text).as_bytes());
        self.csv.push(b',');
        self
    }

    /// A number, or an empty field.
    pub fn csv_optional(&mut self, value: Option<f64>) -> &mut Self {
        if let Some(value) = value { self.csv([value]) } else { self.csv_text("") }
    }

    /// An outline and its holes as WKT.
    pub fn csv_polygon(&mut self, rings: &[Vec<Point>]) -> &mut Self {
        self.csv.extend_from_slice(b"\"POLYGON (");
        for (index, ring) in rings.iter().enumerate() {
            self.csv.extend_from_slice(if index > 0 { b", (" } else { b"(" });
            for (index, corner) in ring.iter().chain(ring.first()).enumerate() {
                self.csv.extend_from_slice(if index > 0 { b", " } else { b"" });
                push_fixed(&mut self.csv, corner.x, PRECISE);
                self.csv.push(b' ');
                push_fixed(&mut self.csv, corner.y, PRECISE);
            }
            self.csv.push(b')');
        }
        self.csv.extend_from_slice(b")\",");
        self
    }

    pub fn end(&mut self) {
        for last in [self.dat.last_mut(), self.csv.last_mut()].into_iter().flatten() {
            *last = b'\n';
        }
    }
}

/// Where a table goes, and its headers.
pub(super) struct Heading {
    /// Without the suffix.
    pub path: PathBuf,
    /// The comment lines of the classic file, if there is one.
    pub dat: Option<String>,
    /// The CSV's column names.
    pub csv: &'static str,
}

impl Heading {
    pub fn with_dat(self, comments: impl Into<String>) -> Self {
        Self { dat: Some(comments.into()), ..self }
    }

    pub fn open(&self) -> Result<Sheet, Fault> {
        let start = |suffix, header: &str| {
            let mut file = OutputFile::create(&with_suffix(&self.path, suffix))?;
            writeln!(file, "{header}").map_err(|cause| file.fault(cause))?;
            Ok(file)
        };
        Ok(Sheet {
            dat: self.dat.as_ref().map(|header| start("dat", header)).transpose()?,
            csv: start("csv", self.csv)?,
        })
    }

    /// Writes the whole table, with a row for each item.
    pub fn write<T>(
        &self,
        items: impl IntoIterator<Item = T>,
        row: impl Fn(&mut Rows, T) -> &mut Rows,
    ) -> Result<(), Fault> {
        let mut sheet = self.open()?;
        let mut rows = Rows::default();
        for item in items {
            row(&mut rows, item).end();
            if rows.csv.len() > 1 << 16 {
                sheet.append(&mut rows)?;
            }
        }
        sheet.append(&mut rows)?;
        sheet.finish()
    }
}

/// Names hold the trajectory's own suffix, which `Path::with_extension` would replace.
pub(super) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".{suffix}"));
    name.into()
}

/// A table that is being written.
pub(super) struct Sheet {
    dat: Option<OutputFile>,
    csv: OutputFile,
}

impl Sheet {
    /// Moves the rows to the files.
    pub fn append(&mut self, rows: &mut Rows) -> Result<(), Fault> {
        for (file, text) in [(self.dat.as_mut(), &mut rows.dat), (Some(&mut self.csv), &mut rows.csv)] {
            if let Some(file) = file {
                file.write_all(text).map_err(|cause| file.fault(cause))?;
            }
            text.clear();
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(), Fault> {
        self.dat.into_iter().chain([self.csv]).try_for_each(OutputFile::finish)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_the_standard_library_writes_them() {
        for value in [0.0, 0.0004, 0.9996, -0.1234, 12.0, -98_765.432_109, 5.7e6, 1e20] {
            for decimals in [2, 3, 6] {
                let mut text = Vec::new();
                push_fixed(&mut text, value, decimals);
                assert_eq!(String::from_utf8(text).unwrap(), format!("{value:.*}", decimals as usize));
            }
        }
    }

    #[test]
    fn frames_have_five_digits_and_zero_has_no_sign() {
        let mut rows = Rows::default();
        rows.frame(0).frame(42).frame(123_456).frame(-3).number(-1e-9, 3).end();
        assert_eq!(rows.dat, b"00000\t00042\t123456\t-3\t0.000\n");
        assert_eq!(rows.csv, b"0,42,123456,-3,0.000000\n");
    }
}
