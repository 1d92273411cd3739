//! Literals that were pasted from a program.

#![no_main]

use hamtour::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read(ReadOptions::new(), b"d = ", data));
