using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads FASTA, A2M and A3M. A name is the first word of its header, or the whole header on request or if first
/// words collide.
/// </summary>
internal static class FastaReader
{
    private const long BytesBetweenMemoryChecks = 16 << 20;

    public static Alignment Read(LineReader lines, ReadOptions options)
    {
        List<string> headers = [];
        List<long> headerLines = [];
        List<byte[]> rows = [];
        foreach (byte[] row in Records(lines, headers, headerLines))
            Add(rows, row, lines.Source);
        if (options.Format != InputFormat.Fasta && !options.IsLenient)
            DropStructureRows(headers, headerLines, rows, lines);
        byte[][] sequences = [.. rows];
        if (!options.IsLenient)
            InsertStates.Resolve(sequences, options, lines);
        MatchSymbol.ResolveDots(sequences, options.Dots, lines);
        if (options.NameEnds is { } ends)
            headers = headers.ConvertAll(header =>
                header.AsSpan().IndexOfAny(ends) is >= 0 and var end ? header[..end] : header
            );
        TaxonNames names = NamesOf(headers, headerLines, lines, options);
        Alignment alignment = new SequenceRows(names, sequences, options, lines.Context).Build(
            mayBeUnaligned: options.Format != InputFormat.A2m
        );
        if (!alignment.Names.SequenceEqual(headers))
        {
            string Whole(string name, int taxon) =>
                names.IndexOf(name) is >= 0 and var own
                    ? headers[own].Replace('\t', ' ')
                    : options.OldAlignment!.WholeHeaders?[taxon] ?? name;
            alignment.WholeHeaders = [.. alignment.Names.Select(Whole)];
        }
        return alignment;
    }

    /// <summary>
    /// Yields each sequence as it is written, after its header and that header's line have been added to the lists.
    /// </summary>
    public static IEnumerable<byte[]> Records(LineReader lines, List<string> headers, List<long> headerLines)
    {
        RowBuffer? row = null;
        while (lines.Next(out ReadOnlySpan<byte> line))
        {
            line = Words.TrimStart(line);
            if (line.IsEmpty || line[0] is (byte)';' or (byte)'#')
                continue;
            if (line[0] != '>')
            {
                (
                    row
                    ?? throw lines.Error(
                        $"a FASTA file starts with '>', not with {LineReader.Show(line)}; check the stated format",
                        Remedy.StateFormat
                    )
                ).Append(line);
                continue;
            }
            headers.Add(lines.Decode(Words.Trim(line[1..])));
            headerLines.Add(lines.Number);
            if (row is not null)
                yield return row.ToArray();
            row = new RowBuffer(lines.Source, row?.Length ?? 0);
        }
        if (row is not null)
            yield return row.ToArray();
    }

    public static TaxonNames NamesOf(
        List<string> headers,
        List<long> headerLines,
        LineReader lines,
        ReadOptions options
    ) =>
        (options.WholeHeaders ? null : FirstWords(headers, headerLines, lines))
        ?? WholeHeaders(headers, headerLines, lines.Source);

    private static void Add(List<byte[]> rows, byte[] row, string source)
    {
        rows.Add(row);
        long rowsBetweenChecks = (BytesBetweenMemoryChecks / (row.Length + 100)) + 1;
        if (rows.Count % rowsBetweenChecks == 0)
        {
            long reserve = 2 * Math.Max(BytesBetweenMemoryChecks, row.Length);
            MemoryBudget.Require(
                reserve,
                source,
                $"reading on after {rows.Count} sequences",
                "use fewer taxa or sites, or more memory"
            );
        }
    }

    /// <summary>HH-suite puts secondary structure above the sequences, as if it were some of them.</summary>
    private static void DropStructureRows(
        List<string> headers,
        List<long> headerLines,
        List<byte[]> rows,
        LineReader lines
    )
    {
        int count = headers.FindIndex(header =>
            header.Split(' ')[0] is not ("ss_pred" or "ss_conf" or "ss_dssp" or "sa_dssp" or "aa_dssp")
        );
        if (count <= 0)
            return;
        lines.Context.Warn(
            $"{lines.Source}: the rows of secondary structure, such as {TaxonNames.Show(headers[0])}, are left out"
        );
        headers.RemoveRange(0, count);
        headerLines.RemoveRange(0, count);
        rows.RemoveRange(0, count);
    }

    /// <summary>Null if two of them are the same.</summary>
    private static TaxonNames? FirstWords(List<string> headers, List<long> headerLines, LineReader lines)
    {
        var names = new TaxonNames(lines.Source);
        string? firstCut = null;
        for (int taxon = 0; taxon < headers.Count; taxon++)
        {
            int blank = headers[taxon].AsSpan().IndexOfAny(' ', '\t', '\u00A0');
            string word = blank < 0 ? headers[taxon] : headers[taxon][..blank];
            if (names.IndexOf(word) >= 0)
                return null;
            names.Add(word, headerLines[taxon]);
            firstCut ??= blank < 0 ? null : word;
        }
        if (firstCut is not null)
            lines.Context.Note(
                lines.Context.Advise(
                    $"{lines.Source}: a name is the first word of its header, such as {TaxonNames.Show(firstCut)}; "
                        + "the rest can be kept",
                    Remedy.WholeHeaders
                )
            );
        return names;
    }

    private static TaxonNames WholeHeaders(List<string> headers, List<long> headerLines, string source)
    {
        var names = new TaxonNames(source);
        for (int taxon = 0; taxon < headers.Count; taxon++)
            names.Add(headers[taxon].Replace('\t', ' '), headerLines[taxon]);
        return names;
    }
}
