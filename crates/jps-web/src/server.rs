//! HTTP on the loopback interface.

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use jps_input::Fault;

use crate::{App, Asset, Call, guard};

const SHARED: &[Asset] = &[
    ("web/api.js", include_bytes!("../page/api.js")),
    ("web/chart.js", include_bytes!("../page/chart.js")),
    ("web/colour.js", include_bytes!("../page/colour.js")),
    ("web/dom.js", include_bytes!("../page/dom.js")),
    ("web/icon.svg", include_bytes!("../page/icon.svg")),
    ("web/look.css", include_bytes!("../page/look.css")),
    ("web/plan.js", include_bytes!("../page/plan.js")),
    ("web/playback.js", include_bytes!("../page/playback.js")),
];

/// Nothing comes from the network, no text of a user's can run as a script, and no other site can frame the page.
const POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; media-src 'self' blob:; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// A port on 127.0.0.1.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    port: u16,
}

impl Server {
    /// Listens on `port`, or with 0 on any that is free.
    pub fn bind(port: u16) -> Result<Self, Fault> {
        let bound = TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        bound.and_then(|listener| Ok(Self { port: listener.local_addr()?.port(), listener })).map_err(|cause| {
            Fault::failure(format!("cannot listen on port {port}: {cause}")).help("choose another with --port")
        })
    }

    /// Where the page is.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Serves until the process ends.
    pub fn run<A: App>(self, app: A) -> Result<(), Fault> {
        let router = axum::Router::new().fallback(answer::<A>).with_state(Arc::new(app));
        let serve = async {
            self.listener.set_nonblocking(true)?;
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        runtime
            .and_then(|runtime| runtime.block_on(serve))
            .map_err(|cause| Fault::failure(format!("cannot serve: {cause}")))
    }
}

async fn answer<A: App>(State(app): State<Arc<A>>, request: Request) -> Response {
    let path = request.uri().path().trim_start_matches('/').to_owned();
    let name = path.strip_prefix("api/");
    if let Some(why) = guard::refusal(request.headers(), name.is_some()) {
        return refuse(StatusCode::FORBIDDEN, &Fault::error(why));
    }
    match (request.method(), name) {
        (&Method::POST, Some(name)) => call(app, name.to_owned(), request).await,
        (&Method::GET | &Method::HEAD, None) => asset(A::ASSETS, if path.is_empty() { "index.html" } else { &path }),
        _ => refuse(StatusCode::METHOD_NOT_ALLOWED, &Fault::error("calls are POST, and files are GET")),
    }
}

async fn call<A: App>(app: Arc<A>, name: String, request: Request) -> Response {
    let length = request.headers().get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse().ok());
    let body = match length {
        Some(length) if (A::MAX_BODY_BYTES as u64) < length => None,
        _ => axum::body::to_bytes(request.into_body(), A::MAX_BODY_BYTES).await.ok(),
    };
    let Some(body) = body else {
        let fault = Fault::error(format!("this is more than the limit of {} MB", A::MAX_BODY_BYTES >> 20));
        return refuse(StatusCode::PAYLOAD_TOO_LARGE, &fault.help("name the file on the command line"));
    };
    match tokio::task::spawn_blocking(move || app.call(&Call { name, body })).await {
        Ok(Ok(reply)) => respond(StatusCode::OK, reply.content_type, reply.body),
        Ok(Err(fault)) => refuse(StatusCode::BAD_REQUEST, &fault),
        Err(cause) => {
            refuse(StatusCode::INTERNAL_SERVER_ERROR, &Fault::failure(format!("the program failed: {cause}")))
        }
    }
}

fn asset(own: &[Asset], path: &str) -> Response {
    let Some((_, content)) = own.iter().chain(SHARED).find(|asset| asset.0 == path) else {
        return refuse(StatusCode::NOT_FOUND, &Fault::error("there is no such page"));
    };
    let content_type = match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "application/octet-stream",
    };
    respond(StatusCode::OK, content_type, *content)
}

fn refuse(status: StatusCode, fault: &Fault) -> Response {
    let place = fault.place().map(ToString::to_string);
    let body = serde_json::json!({"message": fault.message(), "place": place, "help": fault.remedy()});
    respond(status, "application/json", body.to_string())
}

fn respond(status: StatusCode, content_type: &'static str, body: impl IntoResponse) -> Response {
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (status, headers, body).into_response()
}
