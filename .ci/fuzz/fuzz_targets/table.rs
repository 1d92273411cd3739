//! Delimited text, and every reading of it.

#![no_main]

use hamtour::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read(ReadOptions::new(), b"sep=,\n", data));
