//! The sending end of the live stream. All waiting happens on a thread of its own, so the simulation never does.

use std::io::{self, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use jps_input::Fault;

use super::{Sink, xml};
use crate::{Columns, Frame, Header};

/// Frames are skipped while this much waits to be sent.
const MAX_BACKLOG_BYTES: usize = 32 << 20;
/// How long the end of a run waits for the backlog.
const GRACE: Duration = Duration::from_secs(2);
/// A receiver that does not answer for this long is given up.
const PATIENCE: Duration = Duration::from_secs(30);

struct Socket {
    address: String,
    columns: Columns,
    /// Gone once the thread has given up.
    queue: Option<mpsc::Sender<Vec<u8>>>,
    backlog: Arc<AtomicUsize>,
    outcome: mpsc::Receiver<Result<(), String>>,
    skipped: u64,
}

/// Streams frames as XML to a viewer that listens at `host` and `port`.
///
/// This sink never fails and never waits, except for up to two seconds in [`Sink::finish`]. A receiver that is absent
/// or goes away, and frames that were skipped for a slow one, become warnings.
pub fn connect(host: &str, port: u16, header: &Header) -> Box<dyn Sink> {
    let (queue, messages) = mpsc::channel();
    let (report, outcome) = mpsc::channel();
    let backlog = Arc::new(AtomicUsize::new(0));
    let target = (host.to_owned(), port);
    let waiting = backlog.clone();
    // If the thread cannot start, its channels close, and that is reported at the end.
    let _ = std::thread::Builder::new().spawn(move || report.send(send_all(target, messages, &waiting)));

    let address = format!("{host}:{port}");
    let mut socket = Socket { address, columns: header.columns, queue: Some(queue), backlog, outcome, skipped: 0 };
    let name = header.geometry_file.as_ref().and_then(|file| file.file_name()).map(|name| name.to_string_lossy());
    socket.send(xml::header_element(header).into());
    socket.send(xml::geometry_element(header, name.as_deref()).into());
    Box::new(socket)
}

fn open(target: (String, u16)) -> io::Result<TcpStream> {
    let mut stream = Err(io::ErrorKind::NotFound.into());
    for address in target.to_socket_addrs()? {
        stream = stream.or_else(|_| TcpStream::connect_timeout(&address, PATIENCE));
    }
    let stream = stream?;
    stream.set_write_timeout(Some(PATIENCE))?;
    stream.set_nodelay(true)?;
    Ok(stream)
}

fn send_all(target: (String, u16), messages: mpsc::Receiver<Vec<u8>>, backlog: &AtomicUsize) -> Result<(), String> {
    let mut stream =
        open(target).map_err(|cause| format!("could not be reached ({cause}), so nothing was streamed"))?;
    for message in messages {
        let sent =
            stream.write_all(format!("{}\n", message.len()).as_bytes()).and_then(|()| stream.write_all(&message));
        sent.map_err(|cause| format!("went away ({cause}), so the stream ended early"))?;
        backlog.fetch_sub(message.len(), Ordering::Relaxed);
    }
    Ok(())
}

impl Socket {
    fn send(&mut self, message: Vec<u8>) {
        self.backlog.fetch_add(message.len(), Ordering::Relaxed);
        self.queue = self.queue.take().filter(|queue| queue.send(message).is_ok());
    }
}

impl Sink for Socket {
    fn write(&mut self, frame: &Frame) -> Result<(), Fault> {
        if self.backlog.load(Ordering::Relaxed) > MAX_BACKLOG_BYTES {
            self.skipped += 1;
        } else if self.queue.is_some() {
            let mut message = Vec::new();
            xml::frame_element(&mut message, frame, self.columns);
            self.send(message);
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<String>, Fault> {
        self.send(b"\n".into());
        self.queue = None;
        let trouble = match self.outcome.recv_timeout(GRACE) {
            Ok(Ok(())) if self.skipped == 0 => return Ok(Vec::new()),
            Ok(Ok(())) => format!("was too slow, so {} frames were not streamed", self.skipped),
            Ok(Err(trouble)) => trouble,
            Err(_) => "was too slow or did not answer, so not all frames were streamed".into(),
        };
        Ok(vec![format!("the receiver at {} {trouble}", self.address)])
    }
}
