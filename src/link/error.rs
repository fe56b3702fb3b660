//! Lists the reasons why a link cannot be opened, each with its message.

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("what follows its `#` is not a mapsto link, which starts with `v=1`")]
    NotALink,
    #[error("it is in version {0} of the format, and this page reads version 1; it needs a newer mapsto.html")]
    NewerVersion(u64),
    #[error("it has been cut short or altered, so its program is not whole; copy all of it again")]
    CutShort,
    #[error("its program is larger than 1 MiB, the limit for a source")]
    TooLarge,
    #[error("its program is not plain text")]
    NotText,
    #[error("it has no `{0}`")]
    MissingField(&'static str),
    #[error("it has `{0}` twice")]
    RepeatedField(&'static str),
    #[error("its `{field}` cannot be `{value}`")]
    InvalidValue { field: &'static str, value: String },
}
