//! Adjacency lists under networkx's comment.

#![no_main]

use hamtour::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| hamtour_fuzz::read(ReadOptions::new(), b"#\n# GMT \n", data));
