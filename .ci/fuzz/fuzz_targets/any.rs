//! Any file. The corpus decides whether that reaches tables, JSON, XML or workbooks.

#![no_main]

use hamtour::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read(ReadOptions::new(), b"", data));
