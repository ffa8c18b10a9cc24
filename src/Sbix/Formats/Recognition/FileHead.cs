using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>An open file, and the views of its start by which formats know it. None of them uses anything up.</summary>
internal sealed class FileHead(InputFile file, ReadOptions options, RunContext context, int blockSize) : IDisposable
{
    private readonly OpenedInput input = new(file, context);
    private (HeadedRows? Found, bool IsKnown) table;
    private TableRows? sheet;

    public InputFile File => file;

    public ReadOptions Options => options;

    public RunContext Context => context;

    /// <summary>The bytes inside any compression.</summary>
    public PeekedStream Content => input.Content;

    public bool IsWorkbook => input.Workbook is not null;

    public LineReader Lines => field ??= input.ReadLines(options.Encoding, blockSize);

    /// <summary>The comments and titles, and the line after them. A workbook has none.</summary>
    public OpeningLines Opening => field ??= new OpeningLines(IsWorkbook ? null : Lines);

    /// <summary>The file as a table of any content, if it has a header and rows.</summary>
    public HeadedRows? Table
    {
        get
        {
            if (!table.IsKnown)
                table = (HeadedRows.Find(Cells, context), true);
            return table.Found;
        }
    }

    /// <summary>The rows, parted by the commonest delimiter.</summary>
    public TableRows Cells => field ??= Sheet() ?? RowsBy(TableLayout.CommonestDelimiter);

    /// <summary>The rows, parted by the delimiter that leaves most numbers.</summary>
    public TableRows Numbers => field ??= Sheet() ?? RowsBy(TableLayout.FindDelimiter);

    public void Dispose()
    {
        sheet?.Dispose();
        input.Dispose();
    }

    private TableRows? Sheet() =>
        input.Workbook is { } workbook
            ? sheet ??= WorkbookRows.Open(workbook, file.Name, context, IsWantedSheet)
            : null;

    private TextRows RowsBy(Func<List<string>, char> delimiterOf) =>
        new(Lines, delimiterOf(TextRows.PeekLines(Lines, TableLayout.SampleRows)));

    private bool IsWantedSheet(List<TableRow> sample) =>
        TableMatrixReader.HoldsNumbers(sample)
        || (options.Kind != DataKind.Auto && sample.Count(row => row.Width > 1) > 2);
}
