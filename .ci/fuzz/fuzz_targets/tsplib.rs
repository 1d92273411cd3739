//! TSPLIB files.

#![no_main]

use hamtour::{Format, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read(ReadOptions::new().format(Format::Tsplib), b"", data));
