//! The list of languages. Nothing else outside a language's own folder names one.

use crate::engine::Language;

pub fn all() -> impl Iterator<Item = &'static dyn Language> {
    let others: [&'static dyn Language; 2] = [&crate::scis::Scis, &crate::lua::Lua];
    crate::cs331::DIALECTS.iter().map(|dialect| dialect as &dyn Language).chain(others)
}

/// # Errors
/// No language has that id. The message lists those that exist.
pub fn find(id: &str) -> Result<&'static dyn Language, String> {
    all().find(|language| language.info().id == id).ok_or_else(|| {
        let known: Vec<_> = all().map(|language| language.info().id).collect();
        let id = crate::text::clip_to(id, 40);
        format!("unknown language \"{id}\": the languages are {}", known.join(", "))
    })
}
