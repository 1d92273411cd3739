//! `hamtour filter`.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use hamtour::{Options, Status};

use super::output::to_stdout;
use super::{NO_TOUR, Outcome, SUCCESS, arguments, stream, terminal};
use crate::formats::containers::gzip::Members;

/// A block ends with the line that takes it past this. Larger ones would share out slow graphs badly.
const BLOCK_BYTES: usize = 8192;
const MAX_LINE_BYTES: u64 = 1 << 28;

/// Print those graphs of a stream that have a Hamilton circuit
#[derive(Args)]
#[command(after_help = "\
Examples:
  geng -c 9 | hamtour filter > hamiltonian.g6
  hamtour filter cubic.s6.gz --without --time 10

Exit codes: 0 every graph was decided; 1 some were not; 2 bad input, usage or output.")]
pub struct Filter {
    /// graph6, sparse6 or digraph6, a graph a line; gzipped or not
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Print those that are proved to have none
    #[arg(long)]
    without: bool,
    /// A path instead of a circuit
    #[arg(long)]
    open: bool,
    /// Wall-clock limit for each graph: 10, 0.5, 90s, 5m, 2h
    #[arg(long, value_name = "T", value_parser = arguments::duration)]
    time: Option<Duration>,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

/// What has become of some lines. They count from the block's start.
#[derive(Default)]
struct Block {
    lines: usize,
    printed: Vec<u8>,
    with: usize,
    without: usize,
    undecided: Vec<usize>,
    /// What is wrong with the line after them.
    fault: Option<String>,
}

impl Filter {
    /// Runs the command.
    pub fn run(self) -> Outcome {
        let name = if self.file == Path::new("-") { "stdin".into() } else { self.file.to_string_lossy() };
        let lines = open(&self.file).map_err(|cause| format!("{name}: cannot be read: {cause}"))?;
        let options = self.time.into_iter().fold(Options::new().threads(1).open(self.open), Options::time);
        let decided = stream::map(blocks(lines), self.threads, move |(text, fault)| {
            let block = decide(&text, &options, self.without);
            Block { fault: block.fault.or(fault), ..block }
        })?;

        let (mut lines, mut with, mut without, mut undecided) = (0, 0, 0, 0);
        for block in decided {
            let block = block?;
            if !to_stdout(|out| out.write_all(&block.printed))? {
                return Ok(SUCCESS);
            }
            block
                .undecided
                .iter()
                .for_each(|line| terminal::say("warning", &format!("{name}:{}: undecided", lines + line)));
            lines += block.lines;
            if let Some(fault) = block.fault {
                return Err(format!("{name}:{}: {fault}", lines + 1).into());
            }
            (with, without, undecided) =
                (with + block.with, without + block.without, undecided + block.undecided.len());
        }
        let (graphs, what) = (with + without + undecided, if self.open { "path" } else { "circuit" });
        let counts =
            format!("{graphs} graphs: {with} with a Hamilton {what}, {without} without, {undecided} undecided");
        let _ = writeln!(io::stderr(), "{counts}");
        Ok(if undecided == 0 { SUCCESS } else { NO_TOUR })
    }
}

fn open(path: &Path) -> io::Result<BufReader<Box<dyn Read + Send>>> {
    let file: Box<dyn Read + Send> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut lines = BufReader::with_capacity(1 << 16, file);
    let is_gzip = lines.fill_buf()?.first() == Some(&0x1f);
    Ok(if is_gzip { BufReader::new(Box::new(Members::new(lines))) } else { lines })
}

/// Blocks of whole lines. The last may come with the reason why no more can be read.
fn blocks(mut lines: BufReader<impl Read>) -> impl Iterator<Item = (Vec<u8>, Option<String>)> {
    let mut has_failed = false;
    std::iter::from_fn(move || {
        let mut text = (!has_failed).then(Vec::new)?;
        let fault = read_block(&mut lines, &mut text).err().map(|cause| format!("cannot be read: {cause}"));
        has_failed = fault.is_some();
        (has_failed || !text.is_empty()).then_some((text, fault))
    })
}

/// Reads whole lines, and waits for no more than it must.
fn read_block(lines: &mut BufReader<impl Read>, text: &mut Vec<u8>) -> io::Result<()> {
    let available = lines.fill_buf()?;
    let taken = available.len().min(BLOCK_BYTES).saturating_sub(1);
    text.extend_from_slice(&available[..taken]);
    lines.consume(taken);
    let rest = match lines.take(MAX_LINE_BYTES).read_until(b'\n', text) {
        Ok(bytes) if bytes as u64 == MAX_LINE_BYTES => Err(io::Error::other("the line is longer than 256 MiB")),
        rest => rest.map(drop),
    };
    rest.inspect_err(|_| text.truncate(text.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)))
}

fn decide(text: &[u8], options: &Options, without: bool) -> Block {
    let mut block = Block::default();
    for line in text.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::trim_ascii) {
        let has_graph = !(line.is_empty() || (line.starts_with(b">>") && line.ends_with(b"6<<")));
        let status = match has_graph.then(|| hamtour::decide_graph6(line, options)).transpose() {
            Ok(status) => status,
            Err(error) => return Block { fault: Some(error.to_string()), ..block },
        };
        block.lines += 1;
        match status {
            None => {}
            Some(Status::Circuit) => block.with += 1,
            Some(Status::None) => block.without += 1,
            Some(_) => block.undecided.push(block.lines),
        }
        if status == Some(if without { Status::None } else { Status::Circuit }) {
            block.printed.extend_from_slice(line);
            block.printed.push(b'\n');
        }
    }
    block
}
