//! Rows of numbers. A quick path takes the ordinary ones, and a careful one all others, and says what is wrong.

use jps_input::parse_number;

use super::fields::{self, BLANKS};
use super::joined::Agreement;
use super::names::Role;
use crate::read::Rows;
use crate::read::blocks::{BadRow, Cut, Parser};
use crate::read::pathfinder::has_left;
use crate::{Extra, Row};

const POWERS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// What a row of some file looks like.
pub(super) struct Layout {
    /// Up to the last column that is read.
    roles: Vec<Role>,
    separator: u8,
    /// The decimal mark of the first rows, if they have one.
    mark: Option<u8>,
    /// How many fields the first row has after those that are read.
    unread: usize,
    /// A row with fewer fields has lost one, and the others have moved.
    narrowest: usize,
    /// A comma-separated row with more fields has a decimal comma.
    widest: Option<usize>,
    /// Files that were joined repeat the heading.
    heading: Option<String>,
    pub agreement: Agreement,
    pub per_second: f64,
    pub extra: bool,
}

/// One row, as parsed.
#[derive(Default)]
pub(super) struct Values {
    pub id: u64,
    pub frame: i64,
    reals: [f64; Role::COUNT],
    /// What is wrong with the first cell of an optional column that held no number, in this row or an earlier one.
    odd_cell: Option<String>,
}

impl Values {
    pub fn get(&self, role: Role) -> f64 {
        self.reals[role as usize]
    }

    fn extra(&self) -> Extra {
        let real = |role| self.get(role) as f32;
        Extra {
            a: real(Role::A),
            b: real(Role::B),
            angle: real(Role::Angle),
            colour: self.get(Role::Colour) as i32,
            speed: real(Role::Speed),
            velocity: [real(Role::Vx), real(Role::Vy)],
            final_goal: self.get(Role::FinalGoal) as i64,
            intermediate_goal: self.get(Role::IntermediateGoal) as i64,
            desired_direction: [real(Role::Dx), real(Role::Dy)],
            group: self.get(Role::Group) as i64,
        }
    }
}

/// The byte at `at`. The end of the block is a line end.
#[inline(always)]
fn byte(bytes: &[u8], at: usize) -> u8 {
    bytes.get(at).copied().unwrap_or(b'\n')
}

/// Appends the digits at `at` to `number`, and returns their count.
#[inline(always)]
fn digits(bytes: &[u8], at: &mut usize, number: &mut u64) -> usize {
    let start = *at;
    while let digit @ 0..=9 = byte(bytes, *at).wrapping_sub(b'0') {
        *number = number.wrapping_mul(10).wrapping_add(digit.into());
        *at += 1;
    }
    *at - start
}

#[inline(always)]
fn quick_real(bytes: &[u8], at: &mut usize, mark: u8) -> Option<f64> {
    let start = *at;
    let mut number = 0;
    let mut decimals = 0;
    let is_negative = byte(bytes, start) == b'-';
    *at += usize::from(is_negative);
    let whole = digits(bytes, at, &mut number);
    if byte(bytes, *at) == mark {
        *at += 1;
        decimals = digits(bytes, at, &mut number);
    }
    if (1..POWERS.len()).contains(&(whole + decimals)) && byte(bytes, *at) | 0x20 != b'e' {
        // Both are exact, so the quotient is rounded as the decimal number would be.
        let value = number as i64 as f64 / POWERS[decimals];
        return Some(f64::from_bits(value.to_bits() | u64::from(is_negative) << 63));
    }
    let (value, length) = fast_float2::parse_partial::<f64, _>(bytes.get(start..).filter(|_| mark == b'.')?).ok()?;
    *at = start + length;
    value.is_finite().then_some(value)
}

/// Ids and frames also come as `12.0` or `1.2e+01`.
fn whole<T: TryFrom<i128>>(field: &str) -> Option<T> {
    let real = || parse_number(field).filter(|real| real.fract() == 0.0 && real.abs() < 1e15).map(|real| real as i128);
    field.parse().ok().or_else(real)?.try_into().ok()
}

fn direction(field: &str) -> Option<f64> {
    let names = [("X+", 0.0), ("Y+", 90.0), ("X-", 180.0), ("Y-", 270.0), ("B", f64::NAN)];
    names.iter().find(|(name, _)| name.eq_ignore_ascii_case(field)).map(|name| name.1).or_else(|| parse_number(field))
}

impl Layout {
    pub fn new(
        mut roles: Vec<Role>,
        separator: u8,
        sample: &[&str],
        heading: Option<String>,
        widest: Option<usize>,
    ) -> Self {
        roles.truncate(roles.iter().rposition(|&role| role != Role::Skip).map_or(0, |last| last + 1));
        let rows: Vec<Vec<&str>> = sample.iter().map(|line| fields::split(line, separator)).collect();
        let reals = || rows.iter().flat_map(|row| row.iter().zip(&roles)).filter(|(_, role)| **role != Role::Skip);
        let count = |mark: u8| reals().filter(|(field, _)| field.contains(char::from(mark))).count();
        let mark = [b',', b'.'].into_iter().max_by_key(|&mark| count(mark)).filter(|&mark| count(mark) > 0);
        // The lower quartile, so that one short row among the first is still found out.
        let mut widths: Vec<usize> = rows.iter().map(|row| fields::filled(row)).collect();
        widths.sort_unstable();
        let narrowest = widths[widths.len() / 4].max(roles.len());
        let usual = rows.iter().find(|row| (narrowest..=widest.unwrap_or(usize::MAX)).contains(&fields::filled(row)));
        let unread = usual.map_or(usize::MAX, |row| row[roles.len()..].iter().filter(|f| !f.is_empty()).count());
        Self {
            roles,
            separator,
            mark,
            unread,
            narrowest,
            widest,
            heading,
            agreement: Agreement::default(),
            per_second: 1.0,
            extra: false,
        }
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    pub fn ignore(&mut self, role: Role) {
        self.roles.iter_mut().filter(|r| **r == role).for_each(|r| *r = Role::Skip);
    }

    /// Parses the row at `at` and returns its end, unless there is anything unusual about it.
    #[inline(always)]
    fn quick(&self, bytes: &[u8], mut at: usize, values: &mut Values) -> Option<usize> {
        let mark = self.mark.filter(|&mark| mark != self.separator).unwrap_or(b'.');
        let other = if self.separator == BLANKS { b'\t' } else { self.separator };
        let is_separator = |byte: u8| byte == self.separator || byte == other;
        let is_end = |byte: u8| byte == b'\n' || byte == b'\r';
        for &role in &self.roles {
            while byte(bytes, at) == b' ' || (byte(bytes, at) == b'\t' && self.separator == BLANKS) {
                at += 1;
            }
            match role {
                Role::Id | Role::Frame => {
                    let mut number = 0;
                    (1..=18).contains(&digits(bytes, &mut at, &mut number)).then_some(())?;
                    if role == Role::Id { values.id = number } else { values.frame = number as i64 }
                }
                Role::Skip => {
                    while !is_separator(byte(bytes, at)) && !is_end(byte(bytes, at)) {
                        (!matches!(byte(bytes, at), b'"' | b'#')).then_some(())?;
                        at += 1;
                    }
                }
                Role::Direction | Role::Active | Role::Location => return None,
                _ => values.reals[role as usize] = quick_real(bytes, &mut at, mark)?,
            }
            match byte(bytes, at) {
                next if is_separator(next) => at += 1,
                next if is_end(next) => {}
                _ => return None,
            }
        }
        let mut unread = 0;
        let mut was_separator = true;
        while !is_end(byte(bytes, at)) {
            unread += usize::from(was_separator && !is_separator(bytes[at]));
            was_separator = is_separator(bytes[at]);
            at += 1;
        }
        (unread == self.unread).then_some(at)
    }

    /// Parses any line, and says whether it is a row of someone who is present.
    #[inline(never)]
    fn careful(&self, line: &[u8], values: &mut Values) -> Result<bool, (String, &'static str)> {
        let line = jps_input::decode(line);
        if let Some(message) = self.agreement.contradiction(&line) {
            return Err((message, "split the file here, and name each part by itself"));
        }
        if fields::bare(&line).is_empty() || fields::comment(&line).is_some() || self.heading.as_deref() == Some(&line)
        {
            return Ok(false);
        }
        let separator = if self.separator == b'\t' && !line.contains('\t') { BLANKS } else { self.separator };
        let fields = fields::split(&line, separator);
        if fields.len() < self.narrowest {
            let message = format!("this row has {} columns, but {} are needed", fields.len(), self.narrowest);
            return Err((message, "complete or remove the row; it needs id, frame, x and y, and what the others have"));
        }
        if let Some(widest) = self.widest.filter(|&widest| fields::filled(&fields) > widest) {
            let message = format!("this row has {} columns, but the heading names {widest}", fields::filled(&fields));
            return Err((message, "with decimal commas, separate the columns by semicolons"));
        }
        let mut is_active = true;
        let mut location = "";
        for (&role, &field) in self.roles.iter().zip(&fields) {
            let wrong = |expected: &str| (role.unreadable(field, expected), "correct or remove the row");
            match role {
                Role::Skip => {}
                Role::Id => values.id = whole(field).ok_or_else(|| wrong("a whole number, 0 or more"))?,
                Role::Frame => values.frame = whole(field).ok_or_else(|| wrong("a whole number"))?,
                Role::Active => is_active = parse_number(field) != Some(0.0) && !field.eq_ignore_ascii_case("false"),
                Role::Location => location = field,
                Role::Direction => {
                    values.reals[role as usize] =
                        direction(field).ok_or_else(|| wrong("X+, Y+, X-, Y-, B or an angle"))?;
                }
                _ if role.is_extra() => {
                    let number = parse_number(field);
                    if number.is_none() && values.odd_cell.is_none() {
                        values.odd_cell = Some(role.unreadable(field, "a number"));
                    }
                    values.reals[role as usize] = number.unwrap_or(0.0);
                }
                _ if self.may_be_thousands(field) => return Err(wrong("written with the other rows' decimal mark")),
                _ => values.reals[role as usize] = parse_number(field).ok_or_else(|| wrong("a finite number"))?,
            }
        }
        Ok(!has_left(is_active, location))
    }

    fn may_be_thousands(&self, field: &str) -> bool {
        let other = self.mark.map(|mark| if mark == b'.' { ',' } else { '.' });
        other.and_then(|other| field.split_once(other)).is_some_and(|(_, digits)| digits.len() == 3)
    }

    /// Calls `take` with the offset and the values of each row.
    #[inline(always)]
    pub fn visit(&self, bytes: &[u8], mut take: impl FnMut(usize, &Values)) -> Result<(), BadRow> {
        let mut at = 0;
        let mut values = Values::default();
        while at < bytes.len() {
            let (end, is_row) = match self.quick(bytes, at, &mut values) {
                Some(end) => (end, true),
                None => {
                    let end = at + fields::line_length(&bytes[at..]);
                    let is_row = self.careful(&bytes[at..end], &mut values);
                    (end, is_row.map_err(|(message, help)| BadRow { offset: at, message, help: help.into() })?)
                }
            };
            if is_row {
                take(at, &values);
            }
            at = end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"));
        }
        Ok(())
    }
}

impl Parser for Layout {
    fn limit(&self) -> (usize, &'static str) {
        (1 << 20, "line")
    }

    fn whole(&self, bytes: &[u8]) -> Option<usize> {
        memchr::memrchr2(b'\n', b'\r', bytes).map(|end| end + 1)
    }

    fn parse(&self, bytes: &[u8]) -> Result<Rows, BadRow> {
        let mut rows = Rows::default();
        rows.table.reserve(memchr::memchr_iter(b'\n', bytes).count());
        let [is_timed, is_footstep, is_directed] =
            [Role::Time, Role::EndTime, Role::Direction].map(|role| self.has(role));
        self.visit(bytes, |offset, values| {
            if values.odd_cell.is_some() && rows.odd_cell.is_none() {
                rows.odd_cell = values.odd_cell.clone().map(|cell| (offset, cell));
            }
            let row = Row::new(values.id, values.get(Role::X), values.get(Role::Y), values.get(Role::Z));
            rows.table.push(values.frame, &row);
            if is_timed {
                rows.times.push(values.get(Role::Time) / self.per_second);
            }
            if is_footstep {
                rows.table.push(0, &Row { x: values.get(Role::EndX), y: values.get(Role::EndY), ..row });
                rows.times.push(values.get(Role::EndTime) / self.per_second);
            }
            if is_directed {
                rows.table.direction.push(values.get(Role::Direction));
            }
            if self.extra {
                rows.table.extra.push(values.extra());
            }
        })?;
        Ok(rows)
    }

    fn parse_tail(&self, bytes: &[u8], is_partial: bool) -> Result<(Rows, Cut), BadRow> {
        // People leave out the last line end, so a row without one counts unless it is short.
        let line = jps_input::decode(bytes);
        let fields = fields::split(&line, self.separator);
        let is_short = fields::filled(&fields) < self.narrowest || fields.last().is_some_and(|&field| field == "-");
        let is_row = !fields::bare(&line).is_empty() && fields::comment(&line).is_none();
        match (is_row, is_partial) {
            (false, true) => Ok((Rows::default(), Cut::BetweenFrames)),
            (true, _) if is_partial || is_short => Ok((Rows::default(), Cut::WithinFrame)),
            _ => Ok((self.parse(bytes)?, Cut::Nowhere)),
        }
    }

    fn find(&self, bytes: &[u8], id: u64, frame: i64) -> Vec<usize> {
        let mut found = Vec::new();
        if self.has(Role::Frame) {
            // The block has been parsed before.
            let _ =
                self.visit(bytes, |at, values| found.extend(((values.id, values.frame) == (id, frame)).then_some(at)));
        }
        found
    }
}
