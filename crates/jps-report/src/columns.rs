//! Small tables of numbers as people save them: time series, and reference curves.

use std::path::Path;

use jps_input::{Fault, Place, parse_number, read_text};

use crate::methods::diagram::Curve;
use crate::sample::Sample;

/// Reads a series of frame, density and speed, such as a `rho_v_` file of Method C or D, or its CSV.
///
/// The columns are found by a header's names, or else are the first three. The result is sorted by frame.
pub fn read_series(path: &Path) -> Result<Vec<Sample>, Fault> {
    let mut rows = read_columns(path, [&["frame"], &["density", "rho"], &["speed", "velocity"]])?;
    rows.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
    let refuse = |line: usize, message: String| {
        Err(Fault::error(message)
            .at(Place::line_of(path, line))
            .help("give a series with one row per frame: frame, density, speed"))
    };
    if let Some((line, [frame, ..])) = rows.iter().find(|(_, row)| row[0].fract() != 0.0) {
        return refuse(*line, format!("{frame} is not a frame number"));
    }
    if let Some([_, (line, [frame, ..])]) = rows.windows(2).find(|pair| pair[0].1[0] == pair[1].1[0]) {
        return refuse(*line, format!("frame {frame} comes twice"));
    }
    Ok(rows.into_iter().map(|(_, [frame, density, speed])| Sample::new(frame as i64, density, speed)).collect())
}

/// Reads a curve of density and speed, and names it after the file.
pub(crate) fn read_curve(path: &Path) -> Result<Curve, Fault> {
    let rows = read_columns(path, [&["density", "rho"], &["speed", "velocity"]])?;
    let mut points: Vec<[f64; 2]> = rows.into_iter().map(|(_, point)| point).collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(Curve::Points(path.file_stem().unwrap_or_default().to_string_lossy().into(), points))
}

/// Each row's line number and the wanted columns, each of which is given by the words that may name it.
fn read_columns<const N: usize>(path: &Path, wanted: [&[&str]; N]) -> Result<Vec<(usize, [f64; N])>, Fault> {
    let text = read_text(path)?;
    let help = format!("write rows of {}", wanted.map(|names| names[0]).join(", "));
    let mut rows = Vec::new();
    let mut columns = std::array::from_fn(|column| column);
    for (line, number) in text.lines().zip(1..) {
        let fields = fields_of(line.trim());
        let Some(first) = fields.iter().find(|field| !field.is_empty()) else { continue };
        if first.starts_with('#') || (rows.is_empty() && is_title(&fields)) {
            let named = wanted.map(|names| {
                fields.iter().position(|field| names.iter().any(|name| field.to_lowercase().contains(name)))
            });
            // Names with blanks in them can be counted only where something else separates the columns.
            let countable = line.contains([',', ';', '\t']) || (fields.len() == N && *first != "#");
            if countable && named.iter().enumerate().all(|(k, column)| column.is_some() && !named[..k].contains(column))
            {
                columns = named.map(Option::unwrap_or_default);
            }
            continue;
        }
        let mut row = [0.0; N];
        for ((value, column), names) in row.iter_mut().zip(columns).zip(wanted) {
            *value = fields
                .get(column)
                .and_then(|field| parse_number(field))
                .filter(|value| value.abs() < 1e15)
                .ok_or_else(|| {
                    Fault::error(format!("column {} ({}) holds no number", column + 1, names[0]))
                        .at(Place::line_of(path, number))
                        .help(&help)
                })?;
        }
        rows.push((number, row));
    }
    if rows.is_empty() {
        return Err(Fault::error("there are no rows of numbers").at(Place::file(path)).help(help));
    }
    Ok(rows)
}

/// A title or a header has no number in its first column, and not only numbers in the others.
fn is_title(fields: &[&str]) -> bool {
    let numbers = fields.iter().filter(|field| parse_number(field).is_some()).count();
    parse_number(fields[0]).is_none() && (numbers < 2 || numbers + 1 < fields.len())
}

/// Commas separate columns only where nothing else does, since they may be decimal commas.
fn fields_of(line: &str) -> Vec<&str> {
    let spaced =
        line.split_whitespace().nth(1).is_some() && !line.contains(", ") && !line.contains(char::is_alphabetic);
    let fields: Vec<&str> = match () {
        () if line.contains(';') => line.split(';').collect(),
        () if line.contains('\t') => line.split('\t').filter(|field| !field.trim().is_empty()).collect(),
        () if line.contains(',') && !spaced => line.split(',').collect(),
        () => line.split_whitespace().collect(),
    };
    let fields = fields.into_iter().map(|field| field.trim().trim_matches('"'));
    // A row may mix tabs and blanks between its numbers.
    fields
        .flat_map(|field| {
            if field.contains(' ') && !field.contains(char::is_alphabetic) {
                field.split_whitespace().collect()
            } else {
                vec![field]
            }
        })
        .collect()
}
