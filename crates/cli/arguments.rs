//! Parsing the command line, and writing its man page and shell completions.

use std::io;

use clap::{Arg, Command, Parser, ValueEnum};
use clap_complete::Shell;
use clap_mangen::Man;

/// A program's arguments. Like `--help`, the flag `--generate` prints its text and ends the program.
pub fn arguments<Cli: Parser>() -> Cli {
    let generate = Arg::new("generate")
        .long("generate")
        .value_name("KIND")
        .help("Print the man page, or the completions for a shell")
        .help_heading(None)
        .value_parser(["man", "bash", "elvish", "fish", "powershell", "zsh"])
        .exclusive(true);
    let mut command = Cli::command().arg(generate);
    let matches = command.get_matches_mut();
    let Some(kind) = matches.get_one::<String>("generate") else {
        return Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.format(&mut command).exit());
    };
    let (name, mut text) = (command.get_name().to_owned(), Vec::new());
    let made = match Shell::from_str(kind, false) {
        Ok(shell) => {
            clap_complete::generate(shell, &mut command, name, &mut text);
            Ok(())
        }
        Err(_) => man_page(command, &mut text),
    };
    let is_printed = made.is_ok() && crate::print(String::from_utf8_lossy(&text).trim_end()).is_ok();
    std::process::exit(i32::from(!is_printed))
}

/// The value of a flag that takes a number from `min` to `max`.
pub fn number(text: &str, min: f64, max: f64) -> Result<f64, String> {
    let number = jps_input::parse_number(text).filter(|number| (min..=max).contains(number));
    number.ok_or(format!("give a number from {min} to {max}"))
}

/// One page, with a section for each command.
fn man_page(mut command: Command, page: &mut Vec<u8>) -> io::Result<()> {
    command.build();
    let man = Man::new(command.clone()).source(concat!("jps ", env!("CARGO_PKG_VERSION")));
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    let subcommands = command.get_subcommands().filter(|own| own.get_name() != "help" && !own.is_hide_set());
    for (index, own) in [&command].into_iter().chain(subcommands).enumerate() {
        let (man, mut text) = (Man::new(own.clone()), Vec::new());
        if index > 0 {
            page.extend(format!(".SH \"{} {}\"\n", command.get_name(), own.get_name()).bytes());
            man.render_synopsis_section(&mut text)?;
        }
        man.render_description_section(&mut text)?;
        man.render_options_section(&mut text)?;
        if let Some(examples) = own.get_after_help() {
            let lines = examples.to_string().replace('\\', "\\e").replace('-', "\\-").replace('\n', "\n\\&");
            text.extend(format!(".PP\n.nf\n{lines}\n.fi\n").bytes());
        }
        page.extend(
            String::from_utf8_lossy(&text).replace("\n.SH ", if index > 0 { "\n.SS " } else { "\n.SH " }).bytes(),
        );
    }
    Ok(())
}
