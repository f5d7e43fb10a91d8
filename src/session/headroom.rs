//! Makes the wasm memory grow in large steps.
//!
//! The allocator asks for 64 kB at a time, and once the memory is large V8 takes milliseconds over
//! each request. Filling 512 MB with small objects would take many seconds, and delay Stop.

const PAGE_BYTES: usize = 64 << 10;

/// The part of the memory that is kept free.
const FRACTION: usize = 16;

/// Allocates a block and frees it untouched, which leaves the allocator that much to hand out.
pub fn keep_free() {
    let mut block = Vec::<u8>::new();
    // If there is no room for it, the allocations that matter may still fit.
    _ = block.try_reserve_exact(core::arch::wasm32::memory_size::<0>() * (PAGE_BYTES / FRACTION));
    std::hint::black_box(block);
}
