//! The reference that the page shows.

use crate::engine::Topic;

pub fn topics() -> Vec<Topic> {
    vec![
        Topic::new(
            "Values",
            &[
                ("nil  true  false", "Only nil and false count as false."),
                ("42  1.5e3  0xFF", "Every number is a double."),
                ("\"a\\n\"  'b'  [[long]]", "Strings of bytes."),
                ("{10, 20, x = 1}", "A table. Items count from 1; t.x is t[\"x\"]."),
                ("function(a, ...) end", "A closure. ... holds the other arguments."),
                ("-- note  --[[ long ]]", "Comments."),
            ],
        ),
        Topic::new(
            "Statements",
            &[
                ("local a, b = 1, 2", "Without local, a name is global."),
                ("if a then … elseif b then … else … end", "A choice."),
                ("while a do … end", "break leaves a loop."),
                ("repeat … until a", "The test sees the body's locals."),
                ("for i = 1, 10, 2 do … end", "From 1 to 10, in steps of 2."),
                ("for k, v in pairs(t) do … end", "Every entry. ipairs gives 1, 2, 3, …"),
                ("function t:m(x) return x, self end", "A method, called as t:m(1)."),
            ],
        ),
        Topic::new(
            "Operators, loosest first",
            &[
                ("or  and", "Give one of their operands."),
                ("==  ~=  <  <=  >  >=", "Comparisons."),
                ("..", "Joins strings and numbers."),
                ("+  -  *  /  %", "Arithmetic. For 7 // 2, write math.floor(7 / 2)."),
                ("not  #  -  ^", "# is the length, and ^ the power."),
            ],
        ),
        Topic::new(
            "Library",
            &[
                ("print(…)  io.write(…)", "Output, with and without a line end."),
                ("io.read()  io.read(\"*n\")", "A line or a number; nil at the end of input."),
                ("type  tostring  tonumber  select  unpack", "Values and lists of them."),
                ("error  assert  pcall  xpcall", "Raise and catch errors."),
                (
                    "setmetatable(t, {__index = base})",
                    "Also __newindex, __call, __add, __eq, __lt, …",
                ),
                (
                    "string.",
                    "byte char find format gmatch gsub len lower match rep reverse sub upper",
                ),
                ("%a %d %s %w . [set] * + - ? ^ $ ( )", "Patterns."),
                ("table.", "concat insert maxn remove sort"),
                ("math.", "abs ceil floor huge max min pi random sin sqrt …"),
                ("coroutine.", "create resume running status wrap yield"),
                ("os.", "clock date exit time"),
            ],
        ),
    ]
}
