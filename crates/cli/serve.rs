//! Starting a browser program.

use jps_input::Fault;
use jps_web::{App, Server};

use crate::Common;

/// The flags of every browser program.
#[derive(clap::Args, Clone, Copy, Debug)]
pub struct Serve {
    /// Port on 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Only print the page's URL, and start no browser
    #[arg(long)]
    pub no_open: bool,
}

impl Serve {
    /// Prints the URL, opens it, and serves until Ctrl-C.
    pub fn run(&self, app: impl App, common: Common) -> Result<(), Fault> {
        let server = Server::bind(self.port.unwrap_or(0))?;
        crate::print(server.url())?;
        if !self.no_open
            && let Err(cause) = open::that_detached(server.url())
        {
            common.warn([&Fault::warning(format!("cannot start a browser: {cause}")).help("open the URL in one")]);
        }
        if !common.quiet {
            eprintln!("Press Ctrl-C to end.");
        }
        server.run(app)
    }
}
