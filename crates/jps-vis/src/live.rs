//! The port that a running simulation streams to.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;

use jps_input::Fault;
use jps_trajectory::Receiver;

use crate::show::Show;
use crate::state::Shared;

/// Listens on 127.0.0.1, and returns the port. Each run that connects replaces what is shown.
pub(crate) fn listen(shared: Arc<Shared>, port: u16) -> Result<u16, Fault> {
    let bound = TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let (port, listener) =
        bound.and_then(|listener| Ok((listener.local_addr()?.port(), listener))).map_err(|cause| {
            Fault::failure(format!("cannot listen on port {port}: {cause}")).help("choose another with --listen")
        })?;
    std::thread::spawn(move || {
        for connection in listener.incoming().flatten() {
            let shared = shared.clone();
            std::thread::spawn(move || {
                receive(&shared, connection).map_err(|fault| shared.lock().bad_stream = Some(fault))
            });
        }
    });
    Ok(port)
}

fn receive(shared: &Shared, connection: TcpStream) -> Result<(), Fault> {
    let mut receiver = Receiver::new(connection)?;
    let show = Show::live(receiver.header());
    let generation = shared.lock().replace(show, None);
    loop {
        let next = receiver.next().transpose();
        let mut state = shared.lock();
        let is_shown = state.generation == generation;
        let Some(recording) = state.recording().filter(|_| is_shown) else { return Ok(()) };
        match next {
            Ok(Some(frame)) => recording.push(frame, receiver.header()),
            end => {
                recording.is_growing = false;
                recording.is_broken_off = !receiver.is_complete();
                recording.fault = end.err();
                return Ok(());
            }
        }
    }
}
