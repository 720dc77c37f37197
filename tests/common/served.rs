//! A browser program that runs, and the calls that its page would make.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

/// The program ends when this is dropped.
pub struct Served {
    program: Child,
    /// Host and port.
    pub address: String,
}

impl Served {
    /// The command must have `--no-open`.
    pub fn start(command: &mut Command) -> Self {
        let program = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut served = Self { program, address: String::new() };
        let url = BufReader::new(served.program.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        served.address = url.split('/').nth(2).unwrap().into();
        served
    }

    /// The body of the reply.
    pub fn call(&self, name: &str, body: &str) -> Vec<u8> {
        let head = format!("POST /api/{name} HTTP/1.0\r\nHost: {}\r\nContent-Length: {}", self.address, body.len());
        let mut socket = TcpStream::connect(&self.address).unwrap();
        socket.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut reply = Vec::new();
        socket.read_to_end(&mut reply).unwrap();
        reply.split_off(reply.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap() + 4)
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.program.kill().and_then(|()| self.program.wait()).unwrap();
    }
}
