using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>
/// Joins the alignments of several files by exact name. Each becomes a partition, in which an absent taxon has missing
/// data.
/// </summary>
internal static class AlignmentJoiner
{
    public static Alignment Read(InputSet set)
    {
        List<Alignment> genes = [];

        // What is remarked of the first file would be remarked of most.
        RunContext later = set.Context with { Note = static _ => { } };
        for (int index = 0; index < set.Files.Count; index++)
        {
            set.Context.Report("reading", (double)index / set.Files.Count);
            bool mayExtend =
                set is { Options: { HasNewcomers: true, Align: not AlignMode.Never }, Files.Count: 2 }
                && genes is [{ Spelling: not null }];
            InputSet reading = mayExtend
                ? set with
                {
                    Options = set.Options with { OldAlignment = genes[0], KeepsSpelling = false },
                }
                : set;
            RunContext context = mayExtend ? set.Context : later;
            genes.AddRange(
                reading.Read(index, file => file.Format.Read is not null, file => AlignmentsOf(file, later), context)
            );
        }

        if (genes is [_, { AlignedBy.OldSequences: > 0 } extended])
            return extended;
        AlignmentMethod[] methods = [.. genes.Select(gene => gene.AlignedBy).OfType<AlignmentMethod>()];
        if (genes.Skip(1).Any(gene => gene.AlignedBy is not null))
            set.Context.Note(Invariant($"{set.Name}: aligned {methods.Length:N0} of the {genes.Count:N0} genes"));
        genes = NamedAlike(genes, set);
        Dictionary<string, int> genesOfName = [];
        foreach (string name in genes.SelectMany(gene => gene.Names))
            genesOfName[name] = genesOfName.GetValueOrDefault(name) + 1;
        ReportSharing(genes, genesOfName, set);
        Alignment joined = Join(genes, [.. genes.SelectMany(gene => gene.Names).Distinct()], set.Name, set.Context);
        joined.AlignedBy = methods.FirstOrDefault();
        return joined;
    }

    private static List<Alignment> AlignmentsOf(RecognisedFile file, RunContext context)
    {
        const string Problem =
            "holds data that cannot be joined with other files; give it alone, or build a tree for each file";
        Alignment ColumnsOf(Dataset data) =>
            Evidence.ColumnsOf(data, context) ?? throw new InputException(data.Source, Problem, Remedy.TreeForEach);
        return [.. DatasetReader.ReadOne(file).Select(ColumnsOf)];
    }

    /// <summary>A file whose first words collide is named by whole headers, and then the others must be too.</summary>
    private static List<Alignment> NamedAlike(List<Alignment> genes, InputSet set)
    {
        static IReadOnlyList<string> Whole(Alignment gene) => gene.WholeHeaders ?? gene.Names;
        if (genes.SelectMany(Whole).Distinct().Count() >= genes.SelectMany(gene => gene.Names).Distinct().Count())
            return genes;
        set.Context.Note(
            $"{set.Name}: names are whole headers in all files, as first words do not tell the taxa apart"
        );
        return genes.ConvertAll(gene => new Alignment(gene.Source, [.. Whole(gene)], gene.Rows, gene.Alphabet));
    }

    private static void ReportSharing(List<Alignment> genes, Dictionary<string, int> genesOfName, InputSet set)
    {
        if (genes.Find(gene => gene.Names.All(name => genesOfName[name] == 1)) is { } apart)
        {
            bool mayBeGenomes = set.First.Format == FormatTable.Fasta && apart.Alphabet.Type == DataType.Dna;
            bool mayBeNewcomers = set is { Options.HasNewcomers: true, Files.Count: > 2 };
            throw new InputException(
                apart.Source,
                $"none of its names, such as {TaxonNames.Show(apart.Names[0])}, is in another alignment; "
                    + "give a taxon one name in all files"
                    + (mayBeNewcomers ? ", or put all new sequences of one gene in one file" : "")
                    + (mayBeGenomes ? ", or if each file is a genome, say so" : ""),
                mayBeGenomes ? Remedy.ReadAsGenomes : Remedy.None
            );
        }
        int inAll = genesOfName.Values.Count(count => count >= genes.Count),
            inOne = genesOfName.Values.Count(count => count == 1);
        string sharing =
            Invariant($"{set.Name}: {genes.Count:N0} alignments are joined; of {genesOfName.Count:N0} names, ")
            + Invariant($"{inAll:N0} are shared by all, and {inOne:N0} are in only one");
        if (2 * inOne > genesOfName.Count)
            set.Context.Warn($"{sharing}; check that a taxon has the same name in every file");
        else
            set.Context.Note(sharing);
    }

    private static Alignment Join(List<Alignment> genes, string[] names, string source, RunContext context)
    {
        Alphabet alphabet = CommonAlphabet(genes);
        long sites = genes.Sum(gene => (long)gene.SiteCount);
        if (sites > Limits.Sites)
            throw new InputException(source, Limits.Exceeded("the number of sites", Limits.Sites));
        RowBuffer.RequireMemory(names.Length, sites, source);
        Dictionary<string, byte[]> rows = names.ToDictionary(name => name, _ => new byte[sites]);
        foreach (byte[] row in rows.Values)
            Array.Fill(row, Alphabet.Missing);

        var partOfColumn = new int[sites];
        int start = 0;
        foreach (var (part, gene) in genes.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (var (name, codes) in gene.Names.Zip(gene.Rows))
                Recoded(codes, gene.Alphabet, alphabet).CopyTo(rows[name], start);
            Array.Fill(partOfColumn, part, start, gene.SiteCount);
            start += gene.SiteCount;
        }
        return new Alignment(source, names, Array.ConvertAll(names, name => rows[name]), alphabet)
        {
            Partitions = new Partitioning(
                [.. PartitionNames(genes).Select(name => (name, (string?)null))],
                partOfColumn
            ),
        };
    }

    /// <summary>The names of the files, numbered if two are the same.</summary>
    private static IEnumerable<string> PartitionNames(List<Alignment> genes)
    {
        string[] names =
        [
            .. genes.Select(gene => Path.GetFileNameWithoutExtension(new InputFile(gene.Source).UncompressedName)),
        ];
        return names.Distinct().Count() == names.Length
            ? names
            : names.Select((name, index) => Invariant($"{name}_{index + 1}"));
    }

    private static byte[] Recoded(byte[] codes, Alphabet own, Alphabet common) =>
        own == common
            ? codes
            : Array.ConvertAll(codes, code =>
                Alphabet.IsState(code) ? (byte)common.Symbols.IndexOf(own.Symbols[code]) : code
            );

    /// <summary>Files of discrete characters may each use only some of the symbols.</summary>
    private static Alphabet CommonAlphabet(List<Alignment> genes)
    {
        genes.ForEach(gene => SymbolCensus.RequireSameKind(gene.Source, gene.Alphabet.Type, genes[0]));
        return genes.TrueForAll(gene => gene.Alphabet == genes[0].Alphabet)
            ? genes[0].Alphabet
            : new Alphabet(
                DataType.Multistate,
                string.Concat(genes.SelectMany(gene => gene.Alphabet.Symbols).Distinct().Order())
            );
    }
}
