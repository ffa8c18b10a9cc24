namespace Sbix.Formats;

/// <summary>Tells the column of names, and the notes, from the data of a table with a taxon in each row.</summary>
internal sealed class StateColumns(HeadedRows table)
{
    /// <summary>In a wide table, names are looked for among so many columns at each end.</summary>
    private const int OuterColumns = 40;

    /// <summary>The first column, unless it holds row numbers, notes or data, and another can name the taxa.</summary>
    public int Names { get; } = FindNames(table);

    /// <summary>The columns that are neither the names nor, by their headings, notes.</summary>
    public int[] Candidates(bool areAlleles) =>
        [
            .. Enumerable
                .Range(0, table.Headings.Length)
                .Where(column => column != Names && !IsNoteByHeading(column, areAlleles)),
        ];

    /// <summary>Whether most of the known cells are no alleles.</summary>
    public static bool IsNoLocus(IEnumerable<string> cells) =>
        cells.Where(cell => !CellValues.IsUnknown(cell)).Sum(cell => AlleleTable.IsCall(cell) ? -1 : 1) > 0;

    /// <summary>Words may be states, but sentences are not, nor are words that no two of many taxa share.</summary>
    public static bool IsNoCharacter(IEnumerable<string> cells)
    {
        string[] words = [.. cells.Where(cell => !CharacterTableReader.IsState(cell))];
        bool isProse = 2 * words.Count(cell => cell.AsSpan().Count(' ') >= 2) > words.Length;
        bool areAllWords = words.Length == cells.Count(cell => !CellValues.IsUnknown(cell));
        return areAllWords && words.Distinct().Count() == words.Length && (isProse || words.Length >= 8);
    }

    private static int FindNames(HeadedRows table)
    {
        bool CanName(int column) =>
            table.SampleOf(column) is var cells && !cells.Contains("") && cells.Distinct().Count() == cells.Length;
        bool HoldsWords(int column) => IsNoLocus(table.SampleOf(column));
        bool IsHeadedAsNames(int column) => ColumnHeadings.Names().IsMatch(table.Keys[column]);
        bool isRowNumber =
            ColumnHeadings.RowNumbers().IsMatch(table.Keys[0]) && TableLayout.IsCounter(table.SampleOf(0));
        bool isNote = ColumnHeadings.Groups().IsMatch(table.Keys[0]) || ColumnHeadings.Remarks().IsMatch(table.Keys[0]);
        bool isSound = CanName(0) && !isRowNumber;
        if (
            IsHeadedAsNames(0)
            || (
                isSound
                && (
                    table.Keys[0] is "" or "id"
                    || (HoldsWords(0) && !isNote && !ColumnHeadings.Provenance().IsMatch(table.Keys[0]))
                )
            )
        )
            return 0;

        int count = table.Headings.Length;
        int[] others =
        [
            .. Enumerable
                .Range(1, count - 1)
                .Where(column => (column < OuterColumns || column >= count - OuterColumns) && CanName(column)),
        ];
        bool MayName(int column) =>
            !ColumnHeadings.Remarks().IsMatch(table.Keys[column])
            && (
                isSound
                    ? !isNote && !HoldsWords(0) && HoldsWords(column) && table.Keys[column] == "id"
                    : HoldsWords(column) || table.Keys[column] is "id" or "st"
            );
        return others.Where(IsHeadedAsNames).Concat(others.Where(MayName)).FirstOrDefault();
    }

    private bool IsNoteByHeading(int column, bool areAlleles)
    {
        string key = table.Keys[column];
        string[] cells = table.SampleOf(column);
        return (key == "" && Array.TrueForAll(cells, cell => cell == ""))
            || (column < Names && ColumnHeadings.RowNumbers().IsMatch(key) && TableLayout.IsCounter(cells))
            || ColumnHeadings.Remarks().IsMatch(key)
            || ColumnHeadings.Names().IsMatch(key)
            || ColumnHeadings.Groups().IsMatch(key)
            || ColumnHeadings.Provenance().IsMatch(key)
            || (areAlleles && ColumnHeadings.Traits().IsMatch(key));
    }
}
