//! Who may talk to the server. Any site that the user has open can send requests to a loopback port.

use axum::http::{HeaderMap, header};

/// Why a request is refused, if it is.
pub(crate) fn refusal(headers: &HeaderMap, is_call: bool) -> Option<&'static str> {
    let text = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or("?"));
    // A site can point a name of its own at 127.0.0.1. The port is free, since a tunnel may change it.
    let host = text(header::HOST.as_str()).unwrap_or("");
    let (name, port) = host.split_once(':').unwrap_or((host, "80"));
    if !(name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")) || port.parse::<u16>().is_err() {
        return Some("this server answers only to 127.0.0.1 and localhost");
    }
    let is_foreign = text(header::ORIGIN.as_str()).is_some_and(|origin| origin.strip_prefix("http://") != Some(host));
    // A link from elsewhere may open the page, but do no more.
    let is_link = !is_call && text("sec-fetch-mode") == Some("navigate");
    let is_from_elsewhere = text("sec-fetch-site").is_some_and(|site| !["same-origin", "none"].contains(&site));
    (is_foreign || (is_from_elsewhere && !is_link)).then_some("this server answers only its own page")
}
