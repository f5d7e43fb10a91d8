//! JSON to and from the engine's events. Trees can be very deep, so neither way recurses.

use std::io::{self, Write};

use json_event_parser::{JsonEvent, LowLevelJsonParser, WriterJsonSerializer};
use menagerie::internal::{Data, DataBuilder, Event, Sink};

/// Writes what `emit` pushes, as one line.
pub fn write(output: &mut dyn Write, emit: impl FnOnce(&mut dyn Sink)) -> io::Result<()> {
    let serializer = WriterJsonSerializer::new(output);
    let mut writer = Writer { serializer, closers: Vec::new(), outcome: Ok(()) };
    emit(&mut writer);
    writer.outcome?;
    writer.serializer.finish()?.write_all(b"\n")
}

struct Writer<'a> {
    serializer: WriterJsonSerializer<&'a mut dyn Write>,
    closers: Vec<JsonEvent<'static>>,
    outcome: io::Result<()>,
}

impl Sink for Writer<'_> {
    fn push(&mut self, event: Event<'_>) {
        let event = match event {
            Event::List(_) => {
                self.closers.push(JsonEvent::EndArray);
                JsonEvent::StartArray
            }
            Event::Map => {
                self.closers.push(JsonEvent::EndObject);
                JsonEvent::StartObject
            }
            Event::End => self.closers.pop().unwrap_or(JsonEvent::EndArray),
            Event::Key(key) => JsonEvent::ObjectKey(key.into()),
            Event::Index(index) => JsonEvent::ObjectKey(index.to_string().into()),
            Event::Null => JsonEvent::Null,
            Event::Bool(value) => JsonEvent::Boolean(value),
            Event::Int(value) => JsonEvent::Number(value.to_string().into()),
            Event::BigInt(digits) => JsonEvent::Number(digits.into()),
            Event::Float(value) => float(value),
            Event::Text(text) => JsonEvent::String(text.into()),
        };
        if self.outcome.is_ok() {
            self.outcome = self.serializer.serialize_event(event);
        }
    }
}

/// JSON has no word for infinity, but any reader takes `1e999` for it. NaN is `null`.
fn float(value: f64) -> JsonEvent<'static> {
    if value.is_nan() {
        return JsonEvent::Null;
    }
    JsonEvent::Number(format!("{value:?}").replace("inf", "1e999").into())
}

/// Reads what `write` wrote, with `null` as NaN.
///
/// # Errors
/// Where the text stops being JSON.
pub fn read(text: &str) -> Result<Data, String> {
    let mut parser = LowLevelJsonParser::new().with_max_stack_size(usize::MAX);
    let mut builder = DataBuilder::default();
    let mut rest = text.as_bytes();
    loop {
        let step = parser.parse_next(rest, true);
        rest = &rest[step.consumed_bytes..];
        let event = match step.event {
            None => return Ok(builder.finish()),
            Some(Ok(event)) => event,
            Some(Err(error)) => {
                let at = error.location().start;
                let (line, column) = (at.line + 1, at.column + 1);
                return Err(format!("bad JSON at {line}:{column}: {}", error.message()));
            }
        };
        builder.push(match &event {
            JsonEvent::StartArray => Event::List(None),
            JsonEvent::StartObject => Event::Map,
            JsonEvent::EndArray | JsonEvent::EndObject => Event::End,
            JsonEvent::ObjectKey(key) => Event::Key(key),
            JsonEvent::Null => Event::Float(f64::NAN),
            JsonEvent::Boolean(value) => Event::Bool(*value),
            JsonEvent::String(text) => Event::Text(text),
            JsonEvent::Number(digits) => digits
                .parse()
                .map_or_else(|_| Event::Float(digits.parse().unwrap_or(f64::NAN)), Event::Int),
        });
    }
}
