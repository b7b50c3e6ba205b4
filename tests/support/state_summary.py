"""A pvpython script's ending that sums up every output of every filter of ours."""

SUMMARY = """
def summary(source, port):
    source.UpdatePipeline()
    data = servermanager.Fetch(source, idx=port)
    found = {}
    for kind in (0, 1, 6):  # Points, cells and rows.
        attributes = data.GetAttributes(kind)
        for i in range(attributes.GetNumberOfArrays() if attributes else 0):
            values = vtk_to_numpy(attributes.GetArray(i)).astype(float)
            values = values[values == values]
            found[attributes.GetArrayName(i)] = [len(values), float(abs(values).sum())]
    return found

answer({
    f"{name}:{port}": summary(source, port)
    for (name, _), source in GetSources().items() if source.GetXMLName().startswith("DMS")
    for port in range(source.GetNumberOfOutputPorts())
})
"""
