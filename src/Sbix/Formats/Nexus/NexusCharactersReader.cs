namespace Sbix.Formats;

/// <summary>Reads the matrix of a DATA or CHARACTERS block: sequential, interleaved or transposed.</summary>
internal sealed class NexusCharactersReader
{
    private readonly NexusReader nexus;
    private readonly Scanner scanner;
    private readonly NexusSymbols? symbols;
    private readonly bool isTransposed;
    private readonly bool hasLabels;
    private readonly int rowCount;
    private readonly int rowLength;
    private readonly List<(string Label, long Line)> labels = [];
    private readonly List<RowBuffer> rows = [];

    private NexusCharactersReader(NexusReader nexus, NexusSettings settings, NexusSymbols? symbols)
    {
        (this.nexus, scanner, this.symbols) = (nexus, nexus.Scanner, symbols);
        (isTransposed, hasLabels) = (settings.IsOn("transpose"), settings.IsOn("labels", usually: true));
        (rowCount, rowLength) = isTransposed ? (settings.Sites, settings.Taxa) : (settings.Taxa, settings.Sites);
        RowBuffer.RequireMemory(isTransposed ? 2L * rowCount : rowCount, rowLength, nexus.Lines.Source);
    }

    private string RowKind => isTransposed ? "characters" : "taxa";

    public static NexusMatrix Read(NexusReader nexus, NexusSettings settings, ReadOptions options)
    {
        var symbols = new NexusSymbols(settings, nexus.Lines, options.DataType);
        (TaxonNames names, byte[][] sequences) = new NexusCharactersReader(nexus, settings, symbols).ReadRows(settings);
        symbols.Standardise(sequences, options.Dots);
        return new NexusMatrix(names, sequences, options with { DataType = symbols.Type });
    }

    /// <summary>Reads the matrix only for its taxa.</summary>
    public static TaxonNames ReadNames(NexusReader nexus, NexusSettings settings) =>
        new NexusCharactersReader(nexus, settings, symbols: null).ReadRows(settings).Names;

    private (TaxonNames Names, byte[][] Sequences) ReadRows(NexusSettings settings)
    {
        if (settings.IsOn("interleave"))
            ReadInterleaved();
        else
            ReadSequential();
        nexus.EndMatrix($"{rowCount} {RowKind}");
        (TaxonNames names, byte[][] sequences) = ByTaxon();
        nexus.Taxa.OfferRowLabels(names.ToArray());
        return (names, sequences);
    }

    private void ReadSequential()
    {
        while (rows.Count < rowCount)
        {
            RowBuffer row = StartRow();
            int lengthBeforeLine = 0;
            while (row.Length < rowLength && scanner.SkipSpace() is not (';' or Scanner.End))
            {
                lengthBeforeLine = row.Length;
                ReadLine(row, stopWhenFull: true);
            }

            // A row that is short runs on into the next one.
            if (row.Length != rowLength)
                throw WrongLength(
                    rows.Count - 1,
                    row.Length > rowLength && lengthBeforeLine > 0 ? lengthBeforeLine : row.Length
                );
        }
    }

    private void ReadInterleaved()
    {
        Dictionary<string, int> positions = [];
        while (rows.Count < rowCount)
        {
            ReadLine(StartRow());
            positions[NexusTaxa.Key(labels[^1].Label)] = rows.Count - 1;
        }
        for (int next = 0; scanner.SkipSpace() is not (';' or Scanner.End); next = (next + 1) % rowCount)
        {
            if (
                hasLabels
                && ReadLabel() is var label
                && label != labels[next].Label
                && !positions.TryGetValue(NexusTaxa.Key(label), out next)
            )
            {
                throw scanner.Error(
                    $"{TaxonNames.Show(label)} is not one of the {rowCount} {RowKind} of the first block; "
                        + "check its spelling and DIMENSIONS"
                );
            }
            ReadLine(rows[next]);
        }
        if (rows.FindIndex(row => row.Length != rowLength) is >= 0 and var wrong)
            throw WrongLength(wrong, rows[wrong].Length);
    }

    private RowBuffer StartRow()
    {
        if (scanner.SkipSpace() is ';' or Scanner.End)
            throw scanner.Error(
                $"the matrix ends after {rows.Count} of {rowCount} {RowKind}; it is cut short, or DIMENSIONS is wrong"
            );
        string label =
            hasLabels ? ReadLabel()
            : isTransposed ? $"character {rows.Count + 1}"
            : nexus.Taxa.NameOfRow(rows.Count);
        labels.Add((label, nexus.Lines.Number));
        rows.Add(new RowBuffer(nexus.Lines.Source, rowLength));
        return rows[^1];
    }

    private string ReadLabel() => isTransposed ? nexus.Word(ends: ";")! : nexus.TaxonName(nexus.Word(ends: ";")!);

    private void ReadLine(RowBuffer row, bool stopWhenFull = false)
    {
        while (
            !(stopWhenFull && row.Length >= rowLength)
            && scanner.SkipSpace(stopAtLineEnd: true) is not ('\n' or ';' or Scanner.End)
        )
            row.Append(scanner.Peek() is '{' or '(' ? [ReadStateSet()] : scanner.TakeWord("[{(;"u8));
    }

    /// <summary>Reads an uncertain or polymorphic state, {01} or (0 1), as one symbol.</summary>
    private byte ReadStateSet()
    {
        HashSet<char> states = [];
        for (scanner.Advance(); scanner.SkipSpace() is not ('}' or ')') and var symbol; scanner.Advance())
        {
            if (symbol is ';' or Scanner.End)
                throw scanner.Error("a set of states is never closed; add the '}' or ')'");
            if (symbol != ',')
                states.Add((char)symbol);
        }
        scanner.Advance();
        return symbols?.SymbolForSet(states) ?? (byte)'?';
    }

    private (TaxonNames Names, byte[][] Sequences) ByTaxon()
    {
        var names = new TaxonNames(nexus.Lines.Source);
        byte[][] written = RowBuffer.ToArrays(rows);
        if (!isTransposed)
        {
            labels.ForEach(row => names.Add(row.Label, row.Line));
            return (names, written);
        }

        var sequences = new byte[rowLength][];
        for (int taxon = 0; taxon < rowLength; taxon++)
        {
            names.Add(nexus.Taxa.NameOfRow(taxon), labels[0].Line);
            sequences[taxon] = Array.ConvertAll(written, character => character[taxon]);
        }
        return (names, sequences);
    }

    private InputException WrongLength(int row, int length) =>
        new(
            nexus.Lines.Source,
            labels[row].Line,
            $"{TaxonNames.Show(labels[row].Label)} has {length} states, but DIMENSIONS says {rowLength}; "
                + "check that the matrix is aligned and complete"
        );
}
