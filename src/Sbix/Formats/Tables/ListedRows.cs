namespace Sbix.Formats;

/// <summary>Rows that a reader has put into the form of a table itself.</summary>
internal sealed class ListedRows(string source, IEnumerable<TableRow> rows) : TableRows(source)
{
    private readonly Queue<TableRow> left = new(rows);

    protected override TableRow? NextWhole() => left.TryDequeue(out TableRow? row) ? row : null;

    protected override List<TableRow> PeekWhole(int count) => [.. left.Take(count)];
}
