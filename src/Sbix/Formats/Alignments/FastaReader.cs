using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Reads aligned FASTA. A name is the first word of its header, or the whole header on request or if first words collide.</summary>
internal static class FastaReader
{
    private const long BytesBetweenMemoryChecks = 16 << 20;

    public static Alignment Read(LineReader lines, ReadOptions options)
    {
        List<string> headers = [];
        List<long> headerLines = [];
        List<byte[]> rows = [];
        RowBuffer? row = null;
        while (lines.Next(out ReadOnlySpan<byte> line))
        {
            line = Words.TrimStart(line);
            if (line.IsEmpty || line[0] is (byte)';' or (byte)'#')
                continue;
            if (line[0] != '>')
            {
                (row ?? throw lines.Error($"a FASTA file starts with '>', not with {LineReader.Show(line)}; check the stated format", Remedy.StateFormat)).Append(line);
                continue;
            }
            if (row is not null)
                Add(rows, row.ToArray(), lines.Source);
            headers.Add(lines.Decode(Words.Trim(line[1..])));
            headerLines.Add(lines.Number);
            row = new RowBuffer(lines.Source, row?.Length ?? 0);
        }
        if (row is not null)
            rows.Add(row.ToArray());
        byte[][] sequences = [.. rows];
        MatchSymbol.ResolveIfEvident(sequences, lines);
        TaxonNames names = (options.WholeHeaders ? null : FirstWords(headers, headerLines, lines)) ?? WholeHeaders(headers, headerLines, lines.Source);
        return AlignmentBuilder.Build(names, sequences, options.DataType, lines.Context);
    }

    private static void Add(List<byte[]> rows, byte[] row, string source)
    {
        rows.Add(row);
        long rowsBetweenChecks = (BytesBetweenMemoryChecks / (row.Length + 100)) + 1;
        if (rows.Count % rowsBetweenChecks == 0)
        {
            long reserve = 2 * Math.Max(BytesBetweenMemoryChecks, row.Length);
            MemoryBudget.Require(reserve, source, $"reading on after {rows.Count} sequences", "use fewer taxa or sites, or more memory");
        }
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
            lines.Context.Note(lines.Context.Advise($"{lines.Source}: a name is the first word of its header, such as {TaxonNames.Show(firstCut)}; the rest can be kept", Remedy.WholeHeaders));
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
