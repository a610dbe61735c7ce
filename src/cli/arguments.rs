//! The command line's arguments.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser};
use hensel_arith::control::{MemoryBudget, Resources};
use hensel_arith::host::Threads;

use super::machine::Machine;

/// Polynomial algebra in a MACSYMA-like language. With no file and no -e, starts the REPL.
#[derive(Parser)]
#[command(name = "hensel", version, after_help = "Example: hensel -e 'factor(x^6-1)'")]
pub(super) struct Arguments {
    /// Scripts to run
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A script to run
    #[arg(short, long, value_name = "FILE")]
    batch: Vec<PathBuf>,
    /// Run statements and print the bare results; the last ; is optional
    #[arg(short = 'e', long = "batch-string", value_name = "STATEMENTS", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// Stay in the REPL afterwards
    #[arg(short, long)]
    pub interactive: bool,
    /// Print bare results, one a line
    #[arg(short = 'q', long)]
    pub very_quiet: bool,
    /// Print one JSON object a line for each statement; implies --keep-going
    #[arg(long)]
    pub json: bool,
    /// Go on after a failed statement
    #[arg(long)]
    pub keep_going: bool,
    /// Leave the times out of the transcript
    #[arg(long)]
    pub no_time: bool,
    /// The width at which results break
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(20..=1_000_000))]
    pub width: Option<u32>,
    /// When to use colour; NO_COLOR is honoured
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The seed for random choices; it changes times, never results of the algebra
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The time limit for each statement
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The memory limit, such as 500M or 4G [default: half of the machine's]
    #[arg(long, value_name = "SIZE", value_parser = |text: &str| parse_size::parse_size(text))]
    max_memory: Option<u64>,
    /// Print a completion script for a shell
    #[arg(long, value_name = "SHELL", exclusive = true)]
    completions: Option<clap_complete::Shell>,
    /// Print the manual page
    #[arg(long, exclusive = true)]
    man: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

impl Arguments {
    /// Reads the command line, or else ends the program with a message.
    pub fn read(words: impl IntoIterator<Item = std::ffi::OsString>) -> Self {
        let matches = Self::command().get_matches_from(words);
        let mut arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        let places = ["files", "batch"].into_iter().flat_map(|name| matches.indices_of(name).into_iter().flatten());
        let scripts = places.zip(arguments.files.drain(..).chain(arguments.batch.drain(..)));
        arguments.files = std::collections::BTreeMap::from_iter(scripts).into_values().collect();
        arguments
    }

    /// In the order that they were named, with or without `-b`.
    pub fn scripts(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter()
    }

    /// The completion script or manual page, if one was asked for.
    pub fn generated(&self) -> Option<String> {
        let mut text = Vec::new();
        match self.completions {
            Some(shell) => clap_complete::generate(shell, &mut Self::command(), "hensel", &mut text),
            None if self.man => clap_mangen::Man::new(Self::command()).render(&mut text).ok()?,
            None => return None,
        }
        String::from_utf8(text).ok()
    }

    pub fn apply_color(&self) {
        match self.color {
            ColorChoice::Auto => {}
            ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
            ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
        }
    }

    pub fn resources(&self, machine: &Machine) -> Resources {
        Resources {
            timeout: self.timeout,
            memory: Some(MemoryBudget::new(machine.budget(self.max_memory), super::allocator::in_use)),
            seed: self.seed,
            threads: Arc::new(Threads::new(machine.threads(self.threads.unwrap_or(0).into()))),
            ..Resources::default()
        }
    }
}
