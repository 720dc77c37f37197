//! The server's guards, tried on a server of the test's own.

use std::io::{Read, Write};
use std::net::TcpStream;

use jps_input::Fault;
use jps_web::{App, Asset, Call, Reply, Server};

struct Echo;

impl App for Echo {
    const ASSETS: &[Asset] = &[("index.html", b"<p>page")];
    const MAX_BODY_BYTES: usize = 8;

    fn call(&self, call: &Call) -> Result<Reply, Fault> {
        if call.name() == "echo" { Ok(Reply::bytes(call.bytes())) } else { Err(call.unknown()) }
    }
}

/// Sends a request, in which HOST stands for the server's own address, and returns the status and the whole answer.
fn ask(request: &str, headers: &str, body: &str) -> (u16, String) {
    let server = Server::bind(0).unwrap();
    let host = server.url().trim_start_matches("http://").trim_end_matches('/').to_owned();
    assert!(host.starts_with("127.0.0.1:"));
    std::thread::spawn(|| server.run(Echo));
    let mut stream = TcpStream::connect(&host).unwrap();
    let headers = headers.replace("HOST", &host).replace('\n', "\r\n");
    stream.write_all(format!("{request} HTTP/1.1\r\n{headers}\r\nConnection: close\r\n\r\n{body}").as_bytes()).unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    (answer[9..12].parse().unwrap(), answer)
}

#[test]
fn its_own_page_gets_files_and_answers() {
    let (status, page) = ask("GET /", "Host: HOST", "");
    assert!(status == 200 && page.ends_with("<p>page") && page.contains("default-src 'self'"), "{page}");
    assert!(ask("GET /web/api.js", "Host: localhost:9", "").1.contains("content-type: text/javascript"));
    assert!(ask("POST /api/echo", "Host: HOST\nOrigin: http://HOST\nContent-Length: 2", "hi").1.ends_with("\nhi"));
    let (status, fault) = ask("POST /api/other", "Host: HOST", "");
    assert!(status == 400 && fault.contains("reload the page"));
}

#[test]
fn other_host_names_and_origins_are_refused() {
    for headers in [
        "Host: example.test",
        "Host: 127.0.0.1.example.test:80",
        "Host: localhost:80@example.test",
        "Host: HOST\nOrigin: http://example.test",
        "Host: HOST\nOrigin: http://127.0.0.1:1",
        "Host: HOST\nOrigin: null",
        "Host: HOST\nSec-Fetch-Site: cross-site",
    ] {
        assert_eq!((ask("GET /", headers, "").0, ask("POST /api/echo", headers, "").0), (403, 403), "{headers}");
    }
    let link = "Host: HOST\nSec-Fetch-Site: cross-site\nSec-Fetch-Mode: navigate";
    assert_eq!((ask("GET /", link, "").0, ask("POST /api/echo", link, "").0), (200, 403));
    assert_eq!(ask("GET /api/echo", "Host: HOST", "").0, 405);
}

#[test]
fn a_body_past_the_limit_is_refused_whether_or_not_its_length_is_declared() {
    assert_eq!(ask("POST /api/echo", "Host: HOST\nContent-Length: 99999999999", "").0, 413);
    assert_eq!(ask("POST /api/echo", "Host: HOST\nTransfer-Encoding: chunked", "9\r\n123456789\r\n0\r\n\r\n").0, 413);
}

#[test]
fn no_path_leads_to_the_disk() {
    for path in ["/Cargo.toml", "/../Cargo.toml", "/web/../../Cargo.toml", "/web/%2e%2e/Cargo.toml"] {
        assert_eq!(ask(&format!("GET {path}"), "Host: HOST", "").0, 404);
    }
}
