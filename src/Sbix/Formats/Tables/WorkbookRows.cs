using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>The rows of one sheet of an xlsx or xls workbook, with each cell as text.</summary>
internal sealed class WorkbookRows : TableRows
{
    private readonly IExcelDataReader reader;
    private readonly RunContext context;
    private readonly Queue<TableRow> peeked = new();
    private long line;

    private WorkbookRows(Stream workbook, string source, RunContext context)
        : base(source)
    {
        this.context = context;

        // The library asks for a legacy code page whatever the file is.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        workbook.Position = 0;
        reader = Guarded(() =>
            ExcelReaderFactory.CreateReader(workbook, new ExcelReaderConfiguration { LeaveOpen = true })
        );
    }

    private bool IsHidden => reader.VisibleState is "hidden" or "veryhidden";

    /// <summary>
    /// Opens the first visible sheet that is not empty and whose first rows are <paramref name="wanted"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TableRows Open(
        Stream workbook,
        string source,
        RunContext context,
        Func<List<TableRow>, bool>? wanted = null
    )
    {
        var rows = new WorkbookRows(workbook, source, context);
        string remedy = "check that it is the file you meant";
        while (
            rows.IsHidden
            || rows.Peek(TableLayout.SampleRows) is not { Count: > 0 } sample
            || wanted?.Invoke(sample) == false
        )
        {
            if (rows.IsHidden)
                remedy = $"if you meant the hidden sheet {TaxonNames.Show(rows.reader.Name)}, unhide it";
            rows.peeked.Clear();
            rows.line = 0;
            if (!rows.Guarded(rows.reader.NextResult))
                throw new InputException(source, $"no sheet of the workbook holds a table that can be used; {remedy}");
        }
        if (rows.reader.ResultsCount > 1)
            context.Warn(
                $"{source}: of the {rows.reader.ResultsCount} sheets, only {TaxonNames.Show(rows.reader.Name)} is read"
            );
        return rows;
    }

    protected override TableRow? NextWhole() => peeked.TryDequeue(out TableRow? row) ? row : Guarded(ReadRow);

    protected override List<TableRow> PeekWhole(int count)
    {
        while (peeked.Count < count && Guarded(ReadRow) is { } row)
            peeked.Enqueue(row);
        return [.. peeked.Take(count)];
    }

    public override void Dispose()
    {
        reader.Dispose();
        base.Dispose();
    }

    private static string Text(object? value) =>
        value switch
        {
            null => "",
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Trim(),
        };

    private TableRow? ReadRow()
    {
        while (reader.Read())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var cells = new string[reader.FieldCount];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = Text(reader.GetValue(column));
            if (new TableRow(++line, cells) is { Width: > 0 } row)
                return row;
        }
        return null;
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (Decompression.MeansDamage(error))
        {
            throw new InputException(
                Source,
                "cannot be read as a workbook: it is damaged, has a password, or is another kind of document; "
                    + "save it as xlsx or CSV"
            );
        }
    }
}
