//! Tables in text, whichever tool wrote them: the lines above the first row say what the columns are.

mod fields;
mod joined;
mod names;
mod rows;
mod sample;

use jps_input::Fault;

use super::blocks::Blocks;
use super::input::Input;
use super::scale::Stated;
use super::{InputFormat, ReadOptions, no_rows, timed};
use crate::error::bad;
use crate::{Columns, Header, Unit};
use fields::{BLANKS, SEPARATORS};
use joined::Agreement;
use names::{Name, Role};
use rows::Layout;
use sample::{Line, Sample};

/// The first row must start within this many bytes.
const HEAD_BYTES: usize = 1 << 18;
/// How many rows show what a row looks like.
const SAMPLE_ROWS: usize = 50;

/// The line that names the columns.
struct Heading {
    /// Its index among the lines.
    line: usize,
    separator: u8,
    names: Vec<Name>,
    roles: Vec<Role>,
}

pub(super) fn open(input: &Input, options: &ReadOptions) -> Result<Blocks, Fault> {
    let lines = head(input)?;
    if is_petracks_pixel_file(input, &lines) {
        let help = "open its project in PeTrack, and export the trajectories as .txt";
        return Err(bad(input.path(), "this is PeTrack's own file of tracks (.trc), which holds pixels", help));
    }
    let first = first_row(&lines).ok_or_else(|| no_rows(input.path()))?;
    let (preamble, rest) = lines.split_at(first);
    let sample: Vec<&str> =
        rest.iter().map(|line| &*line.text).filter(|text| fields::comment(text).is_none()).collect();
    let mut separator = fields::best_separator(sample[0]).0;
    let heading = heading(input, preamble, separator, sample[0])?;
    if separator == BLANKS && heading.as_ref().is_some_and(|heading| heading.separator == b'\t') {
        separator = b'\t';
    }
    let first_rows: Vec<Vec<&str>> = sample.iter().take(SAMPLE_ROWS).map(|row| fields::split(row, separator)).collect();
    let format = format(heading.as_ref(), preamble, separator);
    let roles = roles(heading.as_ref(), &first_rows, format, options);
    let (mut header, mut stated) = settings(input, preamble, format);
    header.columns = columns(&roles);

    let mut per_second = 1.0;
    if let Some(heading) = &heading {
        // Pathfinder has the units in a row of their own.
        let units = preamble.get(heading.line + 1).map(|line| fields::split(&line.text, separator)).unwrap_or_default();
        let unit_of = |role| {
            let column = heading.roles.iter().position(|&r| r == role)?;
            let below = units.get(column).map(|unit| unit.trim_matches(['[', ']', '(', ')']));
            Some(&*heading.names[column].unit).filter(|unit| !unit.is_empty()).or(below)
        };
        let length = |role| unit_of(role).and_then(|unit| unit.parse::<Unit>().ok());
        let is_mixed =
            [Role::Y, Role::Z].iter().any(|&role| length(role).zip(length(Role::X)).is_some_and(|(a, b)| a != b));
        if is_mixed || unit_of(Role::X).is_some_and(|unit| ["px", "pixel"].contains(&unit)) {
            let message = "the coordinates are not all in one unit of length";
            return Err(input.fault_at(preamble[heading.line].offset, message, "convert them all to m or cm"));
        }
        stated.unit = length(Role::X).or(stated.unit);
        per_second = if unit_of(Role::Time) == Some("ms") { 1000.0 } else { 1.0 };
    }

    let row_lines: Vec<&Line> = rest.iter().filter(|line| fields::comment(&line.text).is_none()).collect();
    let sampled = Sample { input, lines: &row_lines, rows: &first_rows };
    let mut warnings = Vec::from_iter(sampled.thousands_warning(&roles));
    let named = heading.iter().flat_map(|heading| heading.roles.iter().copied().enumerate());
    for (column, role) in named.filter(|&(column, _)| roles[column] == Role::Skip) {
        let Some((line, cell)) = sampled.unreadable_cell(column, role) else { continue };
        if role == Role::Time && stated.fps.or(options.fps).is_none() {
            let help = "write the times as plain numbers of seconds, or give the frame rate";
            return Err(input.fault_at(line.offset, cell, help));
        } else if role.is_extra() && reads_extras(format, options) {
            warnings.push(format!("in line {}, {cell}; that column is left out", input.line_at(line.offset)));
        }
    }

    let columns = joined::main_columns(&roles);
    let heading_text = heading.as_ref().map(|heading| preamble[heading.line].text.clone());
    let widest = heading.as_ref().filter(|_| separator == b',').map(|heading| heading.names.len());
    let mut layout = Layout::new(roles, separator, &sample[..sample.len().min(SAMPLE_ROWS)], heading_text, widest);
    layout.per_second = per_second;
    layout.extra = header.columns != Columns::default();
    if layout.has(Role::Frame) && layout.has(Role::Time) {
        if stated.fps.is_none() {
            stated.fps = rate_from_times(input, &layout, rest[0].offset)?;
        }
        layout.ignore(Role::Time);
    }
    layout.agreement = Agreement { unit: stated.unit.or(options.unit), fps: stated.fps.or(options.fps), columns };
    let skipped = preamble.iter().find(|line| line.text.starts_with(|c: char| c.is_ascii_digit()));
    let skipped =
        skipped.map(|line| format!("line {} is not a row, and is taken for a title", input.line_at(line.offset)));
    warnings.extend(skipped);
    let is_timed = layout.has(Role::Time);
    Ok(Blocks { format, header, stated, warnings, is_timed, start: rest[0].offset, parser: Box::new(layout) })
}

/// It starts with its version, which the oldest lack, and then the number of people.
fn is_petracks_pixel_file(input: &Input, lines: &[Line]) -> bool {
    let is_count = |text: &str| text.trim().parse::<u32>().is_ok();
    let [first, second, ..] = lines else { return false };
    match first.text.strip_prefix("version ") {
        Some(version) => is_count(version) && is_count(&second.text),
        None => is_count(&first.text) && input.path().extension().is_some_and(|suffix| suffix == "trc"),
    }
}

/// The first lines, up to a good sample of rows.
fn head(input: &Input) -> Result<Vec<Line>, Fault> {
    let bytes = input.read_at(input.start, HEAD_BYTES)?;
    let mut lines = Vec::new();
    let mut at = 0;
    let mut rows = 0;
    while at < bytes.len() && rows < 4 * SAMPLE_ROWS {
        let end = at + fields::line_length(&bytes[at..]);
        let text = jps_input::decode(&bytes[at..end]).into_owned();
        // A line without an end may be cut off, and so is a poor sample.
        if !fields::bare(&text).is_empty() && (end < bytes.len() || rows == 0) {
            rows += usize::from(fields::comment(&text).is_none() && fields::best_separator(&text).1 > 1);
            lines.push(Line { offset: input.start + at as u64, text });
        }
        at = end + 1;
    }
    Ok(lines)
}

fn first_row(lines: &[Line]) -> Option<usize> {
    let mut is_below_heading = false;
    lines.iter().position(|line| {
        let (_, numbers, others) = fields::best_separator(&line.text);
        let is_row = numbers > others.max(1) || (is_below_heading && numbers > 1);
        is_below_heading |= SEPARATORS.iter().any(|&s| names::missing(&names::roles(&split_names(line, s))).is_none());
        is_row && fields::comment(&line.text).is_none()
    })
}

fn split_names(line: &Line, separator: u8) -> Vec<Name> {
    names::of_columns(&line.text, separator)
}

fn heading(input: &Input, preamble: &[Line], separator: u8, first_row: &str) -> Result<Option<Heading>, Fault> {
    let mut outcome = Ok(None);
    let width = fields::filled(&fields::split(first_row, separator));
    let tabs = fields::filled(&fields::split(first_row, b'\t'));
    for (index, line) in preamble.iter().enumerate().rev() {
        let is_comment = fields::comment(&line.text).is_some();
        // Tabs are told from blanks only where the heading and the rows agree on them.
        let by_tabs =
            Some(b'\t').filter(|_| separator == BLANKS && tabs >= 4 && split_names(line, b'\t').len() >= tabs);
        let mut lacking = None;
        for separator in by_tabs.into_iter().chain([separator]).chain(SEPARATORS) {
            let mut names = split_names(line, separator);
            // A comment's mark may have a cell of its own, which the rows lack.
            if is_comment && names.len() > width && names[0].word.is_empty() {
                names.remove(0);
            }
            let roles = names::roles(&names);
            match names::missing(&roles) {
                None => return Ok(Some(Heading { line: index, separator, names, roles })),
                Some(missing)
                    if names.len() >= 3 && roles.iter().any(|&role| role != Role::Skip && !role.is_extra()) =>
                {
                    lacking = lacking.or(Some(missing));
                }
                Some(_) => {}
            }
        }
        let is_last = index + 1 == preamble.len();
        let fits = split_names(line, separator).len() == width;
        if is_last && (!is_comment || line.text.starts_with('$')) && fits {
            let message = format!("there is no column for {}", lacking.unwrap_or("id, frame, x or y"));
            outcome = Err(input.fault_at(line.offset, message, "name the columns id, frame (or time), x and y"));
        }
    }
    outcome
}

fn format(heading: Option<&Heading>, preamble: &[Line], separator: u8) -> InputFormat {
    let has =
        |words: &[&str]| heading.is_some_and(|h| words.iter().all(|&w| h.names.iter().any(|name| name.word == w)));
    match () {
        () if has(&["endtime", "endx", "endy", "simtime"]) => InputFormat::Vadere,
        () if preamble.iter().any(|line| line.text.starts_with("$PEDESTRIAN")) => InputFormat::Viswalk,
        () if has(&["t", "active", "location"]) => InputFormat::Pathfinder,
        () if has(&["time", "pedid", "posx", "posy"]) => InputFormat::CrowdIt,
        () if [BLANKS, b'\t'].contains(&separator) => InputFormat::Plain,
        () => InputFormat::Csv,
    }
}

/// The roles of the columns that are to be read.
fn roles(heading: Option<&Heading>, first_rows: &[Vec<&str>], format: InputFormat, options: &ReadOptions) -> Vec<Role> {
    let mut roles = heading.map_or(vec![Role::Id, Role::Frame, Role::X, Role::Y, Role::Z], |h| h.roles.clone());
    let has_time = roles.contains(&Role::Time);
    for (column, role) in roles.iter_mut().enumerate() {
        let field = first_rows[0].get(column).copied().unwrap_or("");
        let has_numbers = || first_rows.iter().any(|row| row.get(column).is_some_and(|field| fields::is_number(field)));
        let is_used = match *role {
            Role::Z => !field.is_empty(),
            // Viswalk has no frames of its own: users define that column.
            Role::Frame => !(format == InputFormat::Viswalk && has_time),
            Role::Time => has_numbers() || heading.is_some_and(|h| !h.roles.contains(&Role::Frame)),
            Role::EndTime | Role::EndX | Role::EndY => format == InputFormat::Vadere,
            Role::Active | Role::Location => format == InputFormat::Pathfinder,
            role if role.is_extra() => reads_extras(format, options) && has_numbers(),
            _ => true,
        };
        if !is_used {
            *role = Role::Skip;
        }
    }
    roles
}

fn reads_extras(format: InputFormat, options: &ReadOptions) -> bool {
    options.extra && matches!(format, InputFormat::Plain | InputFormat::Csv)
}

fn columns(roles: &[Role]) -> Columns {
    let has = |wanted: &[Role]| wanted.iter().all(|role| roles.contains(role));
    Columns {
        ellipse: has(&[Role::A, Role::B, Role::Angle]),
        colour: has(&[Role::Colour]),
        speed: has(&[Role::Speed]),
        velocity: has(&[Role::Vx, Role::Vy]),
        final_goal: has(&[Role::FinalGoal]),
        intermediate_goal: has(&[Role::IntermediateGoal]),
        desired_direction: has(&[Role::Dx, Role::Dy]),
        group: has(&[Role::Group]),
    }
}

fn settings(input: &Input, preamble: &[Line], format: InputFormat) -> (Header, Stated) {
    let texts = || preamble.iter().map(|line| fields::comment(&line.text).unwrap_or(fields::bare(&line.text)));
    let setting = |key| texts().find_map(|text| names::setting(text, &[key]));
    let mut header = Header::new(0.0);
    header.description = setting("description").unwrap_or("").to_owned();
    header.agents = setting("agents").and_then(|text| text.parse().ok());
    header.seed = setting("seed").and_then(|text| text.parse().ok());
    header.geometry_file = setting("geometry").map(|name| jps_input::resolve(input.path(), name));
    let is_simulator = !matches!(format, InputFormat::Plain | InputFormat::Csv);
    let unit = texts().find_map(names::length_unit);
    let fps = texts().find_map(names::frame_rate);
    (header, Stated { unit, usual_unit: is_simulator.then_some(Unit::Metre), fps, z_offset: 0.0 })
}

/// The frame rate of a table with both frames and times, from the rows at its two ends.
fn rate_from_times(input: &Input, layout: &Layout, start: u64) -> Result<Option<f64>, Fault> {
    let end = input.len()?.saturating_sub(HEAD_BYTES as u64).max(start);
    let mut seen = Vec::new();
    for offset in [start, end] {
        let bytes = input.read_at(offset, HEAD_BYTES)?;
        let from = if offset == start { 0 } else { fields::line_length(&bytes) };
        let to = memchr::memrchr2(b'\n', b'\r', &bytes).unwrap_or(from);
        let parsed = layout.visit(&bytes[from..to.max(from)], |_, row| seen.push((row.frame, row.get(Role::Time))));
        parsed.map_err(|bad| input.fault_at(offset + (from + bad.offset) as u64, bad.message, bad.help))?;
    }
    let ends = seen.iter().min_by_key(|row| row.0).zip(seen.iter().max_by_key(|row| row.0));
    let span = ends.map(|(first, last)| (last.0.abs_diff(first.0) as f64, (last.1 - first.1) / layout.per_second));
    Ok(span.filter(|span| span.1 > 0.0).map(|(frames, seconds)| timed::rate(frames, seconds)))
}
