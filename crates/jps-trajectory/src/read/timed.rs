//! From times to frames, for the tools that give no frame numbers.

use std::path::Path;

use jps_input::Fault;

use super::scale::{ask_for_rate, check_rate};
use super::{InputFormat, Raw, ReadOptions, Rows, check_rows};
use crate::{Row, Table};

/// How far a time printed with two decimals, or the difference of two, can be off, in seconds.
const ROUNDING: f64 = 0.0101;

/// The frame rate that makes `frames` last `seconds`, allowing for rounded times.
pub(super) fn rate(frames: f64, seconds: f64) -> f64 {
    let round = |value: f64, scale: f64| (value * scale).round() / scale;
    let exact = frames / seconds;
    let simple = [round(exact, 100.0), 1.0 / round(seconds / frames, 1000.0)];
    let rounded = [round(exact, 1.0), round(exact, 100.0)];
    (simple.into_iter().find(|fps| (fps / exact - 1.0).abs() < 1e-7))
        .or_else(|| rounded.into_iter().find(|fps| (frames / fps - seconds).abs() <= ROUNDING.min(0.3 / fps)))
        .unwrap_or(exact)
}

pub(super) fn assign_frames(path: &Path, raw: &mut Raw, options: &ReadOptions) -> Result<(), Fault> {
    let Rows { table, times, .. } = &mut raw.rows;
    let mut order: Vec<usize> = (0..table.len()).collect();
    order.sort_by(|&a, &b| table.id[a].cmp(&table.id[b]).then(times[a].total_cmp(&times[b])));
    let tracks: Vec<&[usize]> = order.chunk_by(|&a, &b| table.id[a] == table.id[b]).collect();

    if raw.format != InputFormat::Vadere
        && let Some((fps, origin)) = usual_rate(&tracks, times)
    {
        let mut keep = vec![false; table.len()];
        let mut between = 0;
        for track in &tracks {
            let mut last = None;
            for &row in *track {
                let steps = (times[row] - origin) * fps;
                table.frame[row] = (steps.round() + (origin * fps).round()) as i64;
                let is_second = last.is_some_and(|(frame, time)| frame == table.frame[row] && time != times[row]);
                keep[row] = (steps - steps.round()).abs() <= (ROUNDING * fps).max(0.02) && !is_second;
                last = if keep[row] { Some((table.frame[row], times[row])) } else { last };
                between += usize::from(!keep[row]);
            }
        }
        // A simulator may add a row for the instant at which someone leaves, but most rows must keep time.
        if between * 10 <= table.len() {
            table.retain(&keep);
            raw.stated.fps = Some(fps);
            raw.warnings.extend((between > 0).then(|| format!("{between} rows fall between frames, and are left out")));
            return Ok(());
        }
    }
    let Some(fps) = options.fps.or(raw.stated.fps) else {
        let why = match raw.format {
            InputFormat::Vadere => "Vadere lists footsteps, which need a frame rate to be sampled at",
            _ => "the times have no regular step, and need a frame rate to be sampled at",
        };
        return Err(ask_for_rate(path, why));
    };
    *table = resample(path, table, times, &tracks, check_rate(path, fps)?)?;
    Ok(())
}

/// One over the usual time step, and a time at which there is a frame.
fn usual_rate(tracks: &[&[usize]], times: &[f64]) -> Option<(f64, f64)> {
    let all_steps = tracks.iter().flat_map(|track| track.windows(2)).map(|pair| times[pair[1]] - times[pair[0]]);
    let mut steps: Vec<f64> = all_steps.filter(|&step| step > 0.0).collect();
    let middle = steps.len().checked_sub(1)? / 2;
    let usual = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let slack = ROUNDING.max(0.02 * usual).min(0.6 * usual);
    let is_usual = |&a: &usize, &b: &usize| (times[b] - times[a] - usual).abs() <= slack;
    let run = tracks.iter().flat_map(|track| track.chunk_by(is_usual)).max_by_key(|run| run.len())?;
    let first = times[*run.first()?];
    let last = times[*run.last()?];
    Some((rate((run.len() - 1) as f64, last - first), first))
}

/// Interpolates each track linearly at every frame within it.
fn resample(path: &Path, knots: &Table, times: &[f64], tracks: &[&[usize]], fps: f64) -> Result<Table, Fault> {
    let frames = |track: &[usize]| {
        (times[track[0]] * fps - 1e-6).ceil() as i64..=(times[track[track.len() - 1]] * fps + 1e-6).floor() as i64
    };
    check_rows(path, tracks.iter().map(|track| frames(track).size_hint().0).fold(0, usize::saturating_add))?;
    let mut table = Table::empty(knots.header.clone());
    for track in tracks {
        let mut at = 0;
        for frame in frames(track) {
            let time = frame as f64 / fps;
            while at + 2 < track.len() && times[track[at + 1]] <= time {
                at += 1;
            }
            let (a, b) = (track[at], track[(at + 1).min(track.len() - 1)]);
            let share =
                if times[b] > times[a] { ((time - times[a]) / (times[b] - times[a])).clamp(0.0, 1.0) } else { 1.0 };
            let [x, y, z] = [&knots.x, &knots.y, &knots.z].map(|column| column[a] + share * (column[b] - column[a]));
            table.push(frame, &Row::new(knots.id[a], x, y, z));
        }
    }
    table.header.columns = Default::default();
    if table.is_empty() {
        Err(ask_for_rate(path, "no frame falls within any track at this frame rate"))
    } else {
        Ok(table)
    }
}
