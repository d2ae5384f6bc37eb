import pgtrigger


def refuses_new_rows(name: str, *, where: str, message: str) -> pgtrigger.Trigger:
    """Refuse an INSERT or COPY that adds a row matching `where`. It runs once for the statement, not for each row."""
    return pgtrigger.Trigger(
        name=name,
        level=pgtrigger.Statement,
        when=pgtrigger.After,
        operation=pgtrigger.Insert,
        referencing=pgtrigger.Referencing(new="added"),
        func=f"IF EXISTS (SELECT FROM added WHERE {where}) THEN RAISE EXCEPTION '{message}'; END IF; RETURN NULL;",
    )
