pub fn run(_: Option<std::path::PathBuf>, _: crate::sim::open::Overrides) -> crate::base::error::Result<()> {
    Ok(())
}
