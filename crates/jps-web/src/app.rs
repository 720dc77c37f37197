//! What a program gives the server.

use axum::body::Bytes;
use jps_input::Fault;
use serde::{Deserialize, Serialize};

/// An embedded file: its path in the URL, without the first slash, and its content.
pub type Asset = (&'static str, &'static [u8]);

/// A browser program.
pub trait App: Send + Sync + 'static {
    /// The page's files. `index.html` is served at `/`.
    const ASSETS: &[Asset];

    /// The most that one call may send.
    const MAX_BODY_BYTES: usize = 64 << 20;

    /// Answers the page. Each call has its own thread, and may block. A fault is thrown in the page as a `Fault`.
    fn call(&self, call: &Call) -> Result<Reply, Fault>;
}

/// A request of the page, as `POST /api/NAME`.
#[derive(Debug)]
pub struct Call {
    pub(crate) name: String,
    pub(crate) body: Bytes,
}

impl Call {
    /// What follows `/api/`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The body as it came, such as a file that was dropped on the page.
    pub fn bytes(&self) -> &[u8] {
        &self.body
    }

    /// The body, read as JSON.
    pub fn json<'a, T: Deserialize<'a>>(&'a self) -> Result<T, Fault> {
        serde_json::from_slice(&self.body)
            .map_err(|cause| Fault::error(format!("cannot use these values: {cause}")).help("check what you typed"))
    }

    /// The fault for a name that the program does not know.
    pub fn unknown(&self) -> Fault {
        Fault::error(format!("there is no call \"{}\"", self.name)).help("reload the page")
    }
}

/// The answer to a [`Call`].
#[derive(Debug)]
pub struct Reply {
    pub(crate) content_type: &'static str,
    pub(crate) body: Vec<u8>,
}

impl Reply {
    /// For the page's `call`.
    pub fn json(value: &impl Serialize) -> Result<Self, Fault> {
        let body = serde_json::to_vec(value).map_err(|cause| Fault::failure(format!("cannot answer: {cause}")))?;
        Ok(Self { content_type: "application/json", body })
    }

    /// Its length in bytes.
    pub fn size(&self) -> usize {
        self.body.len()
    }

    /// For the page's `callForBytes`.
    pub fn bytes(body: impl Into<Vec<u8>>) -> Self {
        Self { content_type: "application/octet-stream", body: body.into() }
    }
}
