//! The receiving end of the live stream.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use jps_input::{Document, Fault};

use crate::read::scale::{Scale, Stated};
use crate::read::xml::{Frames, inspect, read_head};
use crate::{Frame, Header, ReadOptions, Unit};

/// Enough for a frame of two million people.
const MAX_MESSAGE_BYTES: u64 = 1 << 28;
const NAME: &str = "live stream";

/// Reads what a simulator sends to the socket that its project names. As an iterator, it waits for each frame.
///
/// ```no_run
/// let (connection, _) = std::net::TcpListener::bind("127.0.0.1:8989")?.accept()?;
/// for frame in jps_trajectory::Receiver::new(connection)? {
///     println!("{} people", frame?.rows.len());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Receiver<R> {
    stream: Option<BufReader<R>>,
    header: Header,
    stated: Stated,
    /// Known from the first person on.
    scale: Option<Scale>,
    is_complete: bool,
}

fn broken(cause: impl std::fmt::Display) -> Fault {
    Fault::error(format!("the {NAME} is broken: {cause}")).help("check that the sender is jpscore, and still runs")
}

/// The next message, or nothing at the end of the stream.
fn message(stream: &mut impl BufRead) -> Result<Option<Vec<u8>>, Fault> {
    let mut line = Vec::new();
    if stream.take(24).read_until(b'\n', &mut line).map_err(broken)? == 0 {
        return Ok(None);
    }
    let length = str::from_utf8(&line).ok().and_then(|line| line.trim().parse().ok());
    let length =
        length.filter(|&length| length <= MAX_MESSAGE_BYTES).ok_or_else(|| broken("a message has no length"))?;
    let mut bytes = Vec::new();
    if stream.take(length).read_to_end(&mut bytes).map_err(broken)? as u64 != length {
        return Err(broken("it ends within a message"));
    }
    Ok(Some(bytes))
}

impl<R: Read> Receiver<R> {
    /// Waits for the header and the geometry.
    pub fn new(stream: R) -> Result<Self, Fault> {
        let mut stream = BufReader::new(stream);
        let mut head = String::from("<trajectories>");
        for _ in ["header", "geometry"] {
            head += &jps_input::decode(&message(&mut stream)?.ok_or_else(|| broken("it ends before its geometry"))?);
        }
        // A file that the sender names is on the sender's machine, so it is not looked for.
        let (mut header, mut stated) = read_head(&Document::parse(&(head + "</trajectories>"), NAME)?.root, None);
        stated.usual_unit = Some(Unit::Metre);
        header.fps = stated.resolve(Path::new(NAME), &ReadOptions::default())?.fps;
        Ok(Self { stream: Some(stream), header, stated, scale: None, is_complete: false })
    }

    /// The frame rate and the geometry. The optional columns are known once a frame has had somebody in it.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Whether the sender has said that its run is over. A stream that ends without that was broken off.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    fn frame(&mut self, stream: &mut BufReader<R>) -> Result<Option<Frame>, Fault> {
        while let Some(bytes) = message(stream)? {
            let (mut rows, index) = Frames { extra: true }.frames(&bytes).map_err(|bad| broken(bad.message))?;
            if self.scale.is_none() && !rows.table.is_empty() {
                self.header.columns = inspect(&bytes, &mut self.stated);
                self.scale = Some(self.stated.resolve(Path::new(NAME), &ReadOptions::default())?);
            }
            self.scale.iter().for_each(|scale| scale.apply(&mut rows.table));
            match index {
                Some(index) => {
                    return Ok(Some(Frame { index, rows: (0..rows.table.len()).map(|r| rows.table.row(r)).collect() }));
                }
                None if bytes.trim_ascii().is_empty() => {
                    self.is_complete = true;
                    break;
                }
                None => {}
            }
        }
        Ok(None)
    }
}

impl<R: Read> Iterator for Receiver<R> {
    type Item = Result<Frame, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut stream = self.stream.take()?;
        let frame = self.frame(&mut stream).transpose()?;
        self.stream = frame.is_ok().then_some(stream);
        Some(frame)
    }
}
