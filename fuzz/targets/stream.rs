//! The live stream. Each message of the input ends with a form feed, and gets its length here.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let counted = |message: &[u8]| [format!("{}\n", message.len()).as_bytes(), message].concat();
    let stream: Vec<u8> = bytes.split(|&byte| byte == 0x0c).flat_map(counted).collect();
    for stream in [&stream[..], bytes] {
        if let Ok(receiver) = jps_trajectory::Receiver::new(stream) {
            receiver.for_each(drop);
        }
    }
});
