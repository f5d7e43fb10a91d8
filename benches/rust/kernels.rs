//! The kernels in Rust, on 64-bit integers: the limit that no interpreter in wasm can pass.

use std::ffi::{CString, c_char};
use std::fmt::Write;

use rustc_hash::FxHashMap;

/// Exports kernels that each give one number to print.
macro_rules! export {
    ($($name:ident),*) => {$(
        const _: () = {
            #[unsafe(export_name = stringify!($name))]
            extern "C" fn exported(n: i32) -> *mut c_char {
                hand_over(format!("{}\n", $name(n.into())))
            }
        };
    )*};
}

export!(loops, division, collatz, sieve, sort, knapsack, recursion, sparse);

/// The text is never freed: an instance lives for only a few runs.
fn hand_over(text: String) -> *mut c_char {
    CString::new(text).unwrap_or_default().into_raw()
}

#[unsafe(no_mangle)]
extern "C" fn output(n: i32) -> *mut c_char {
    let mut text = String::new();
    for i in 1..=i64::from(n) {
        _ = writeln!(text, "{}", i * 7);
    }
    hand_over(text)
}

fn loops(n: i64) -> i64 {
    let mut sum = 0;
    for i in 1..n + 1 {
        for j in 1..n + 1 {
            sum += i * j;
            if sum > 1_000_000_000 {
                sum -= 1_000_000_000;
            }
        }
    }
    sum
}

fn division(n: i64) -> i64 {
    let mut sum = 0;
    for i in 1..n + 1 {
        let mut rest = i;
        while rest > 0 {
            sum += rest % 10;
            rest /= 10;
        }
        let (mut a, mut b) = (i, 5040);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        sum += a;
    }
    sum
}

fn collatz(n: i64) -> i64 {
    let steps = |mut x: i64| {
        let mut steps = 0;
        while x != 1 {
            x = if x % 2 == 0 { x / 2 } else { 3 * x + 1 };
            steps += 1;
        }
        steps
    };
    (1..n + 1).map(steps).max().unwrap_or(0)
}

fn sieve(n: i64) -> i64 {
    let mut is_prime = vec![true; n as usize + 1];
    let mut count = 0;
    for i in 2..is_prime.len() {
        if is_prime[i] {
            count += 1;
            (i + i..is_prime.len()).step_by(i).for_each(|j| is_prime[j] = false);
        }
    }
    count
}

fn sort(n: i64) -> i64 {
    let seeds = std::iter::successors(Some(1), |seed| Some((seed * 75 + 74) % 65537));
    let mut items: Vec<i64> = seeds.skip(1).take(n as usize).collect();
    for i in 1..items.len() {
        let (item, mut j) = (items[i], i);
        while j > 0 && items[j - 1] > item {
            items[j] = items[j - 1];
            j -= 1;
        }
        items[j] = item;
    }
    items.iter().fold(0, |hash, item| (hash * 31 + item) % 1_000_003)
}

fn knapsack(n: i64) -> i64 {
    let mut best = vec![0; n as usize + 1];
    for item in 1..301 {
        let (weight, value) = (item as usize * 37 % 101 + 1, item * 91 % 257);
        for room in (weight + 1..best.len()).rev() {
            best[room] = best[room].max(best[room - weight] + value);
        }
    }
    best[n as usize]
}

fn recursion(n: i64) -> i64 {
    if n < 2 { n } else { recursion(n - 1) + recursion(n - 2) }
}

fn sparse(n: i64) -> i64 {
    let mut seen = FxHashMap::default();
    let mut sum = 0;
    for i in 1..n + 1 {
        let key = i * 1009 % 50021 * 40009;
        *seen.entry(key).or_insert(0) += 1;
        sum += seen[&key] + seen.get(&(key + 40009)).unwrap_or(&0);
    }
    sum
}
