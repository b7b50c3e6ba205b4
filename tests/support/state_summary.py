"""A pvpython script's ending that sums up every output of every filter of ours."""

SUMMARY = """
def summary(source, port):
    source.UpdatePipeline()
    data = servermanager.Fetch(source, idx=port)
    found, marks = {}, False
    if data.IsA("vtkTable"):  # The rows that mark the thresholds in use have been added since.
        for name in map(data.GetColumnName, range(data.GetNumberOfColumns())):
            if name.endswith(", threshold"):
                marks |= vtk_to_numpy(data.GetColumnByName(name)) > 0
    for kind in (0, 1, 6):  # Points, cells and rows.
        attributes = data.GetAttributes(kind)
        for i in range(attributes.GetNumberOfArrays() if attributes else 0):
            values = vtk_to_numpy(attributes.GetArray(i)).astype(float)
            values = values[(values == values) & ~np.array(marks)]
            found[attributes.GetArrayName(i)] = [len(values), float(abs(values).sum())]
    return found

answer({
    f"{name}:{port}": summary(source, port)
    for (name, _), source in GetSources().items() if source.GetXMLName().startswith("DMS")
    for port in range(source.GetNumberOfOutputPorts())
})
"""
