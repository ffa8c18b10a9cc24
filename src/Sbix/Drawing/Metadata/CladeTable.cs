using Sbix.Formats;
using Sbix.Runtime;

namespace Sbix.Drawing;

/// <summary>
/// A table with a row for each clade: its name, and two taxa whose common ancestor is its top. It is read once, so it
/// may come from a pipe and still serve several figures.
/// </summary>
public sealed class CladeTable
{
    /// <summary>Reads the table from a CSV, TSV or Excel file.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public CladeTable(InputFile file, RunContext? context = null) =>
        (Name, Rows) = (file.Name, [.. MetadataTable.RowsOf(file, context ?? RunContext.Silent)]);

    internal string Name { get; }

    internal IReadOnlyList<(long Line, string[] Cells)> Rows { get; }
}
