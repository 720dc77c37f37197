use std::io::Read;
use std::net::TcpListener;
use std::thread;

use jps_trajectory::{Frame, Receiver};

use crate::crowd;
use crate::round_trips::{full_frame, full_header};

fn listener() -> (TcpListener, u16) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    (listener, port)
}

fn send(port: u16, frames: impl IntoIterator<Item = Frame>) -> Vec<String> {
    let mut sink = jps_trajectory::connect("127.0.0.1", port, &full_header());
    frames.into_iter().for_each(|frame| sink.write(&frame).unwrap());
    sink.finish().unwrap()
}

#[test]
fn a_receiver_gets_the_geometry_and_every_frame_in_counted_messages() {
    let ((listener, port), frames) = (listener(), [crowd(0, 0), full_frame(1), full_frame(2)]);
    assert!(send(port, frames.clone()).is_empty());
    let mut text = String::new();
    listener.accept().unwrap().0.read_to_string(&mut text).unwrap();
    let (length, rest) = text.split_once('\n').unwrap();
    let header = &rest[..length.parse().unwrap()];
    assert!(header.starts_with("<header") && header.ends_with("</header>\n") && text.ends_with("</frame>\n1\n\n"));

    let receiver = Receiver::new(text.as_bytes()).unwrap();
    assert!(receiver.header().fps == 10.0 && receiver.header().geometry_xml.as_ref().unwrap().contains("Tür"));
    assert_eq!(receiver.map(Result::unwrap).collect::<Vec<_>>(), frames);
    let cut = Receiver::new(&text.as_bytes()[..text.len() - 20]).unwrap();
    assert_eq!(cut.map(|frame| frame.is_ok()).collect::<Vec<_>>(), [true, true, false]);
}

#[test]
fn an_absent_receiver_is_a_warning() {
    let port = listener().1;
    assert!(send(port, [full_frame(0)])[0].contains("could not be reached"));
}

#[test]
fn a_receiver_that_goes_away_is_a_warning() {
    let (listener, port) = listener();
    let leaver = thread::spawn(move || drop(listener.accept()));
    assert!(send(port, (0..100).map(|index| crowd(2000, index)))[0].contains("went away"));
    leaver.join().unwrap();
}

#[test]
fn a_receiver_that_never_reads_does_not_hold_up_the_sender() {
    let (_listener, port) = listener();
    assert!(send(port, (0..300).map(|index| crowd(5000, index)))[0].contains("too slow"));
}

#[test]
fn what_is_no_stream_is_refused() {
    for text in ["GET / HTTP/1.1\r\n", "99999999999999\n", ""] {
        assert!(Receiver::new(text.as_bytes()).is_err());
    }
}
