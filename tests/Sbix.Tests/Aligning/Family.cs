using System.Text;
using Sbix.Sequences;
using Sbix.Simulation;

namespace Sbix.Tests.Aligning;

/// <summary>Simulated genes with insertions and deletions, as text.</summary>
internal sealed class Family
{
    public Family(int taxa, int sites, double rate, SequenceModel model, int seed, double fragments = 0)
    {
        Data = Phylogeny.Simulate(
            new SimulationSettings(taxa, sites, rate, model)
            {
                Shape = TreeShape.Deep,
                Gamma = 1,
                Indels = 0.04,
                Fragments = fragments,
                Seed = seed,
            }
        );
        Truth = RowsOf(Data.Alignment);
    }

    public SimulatedData Data { get; }

    public (string Name, string Row)[] Truth { get; }

    public (string Name, string Row)[] Unaligned => Ungapped(Truth);

    public static (string Name, string Row)[] Ungapped(IEnumerable<(string Name, string Row)> rows) =>
        [.. rows.Select(row => (row.Name, row.Row.Replace("-", "")))];

    public static (string Name, string Row)[] RowsOf(Alignment alignment)
    {
        using var text = new MemoryStream();
        Phylogeny.WriteFasta(text, alignment);
        return Parse(Encoding.UTF8.GetString(text.ToArray()));
    }

    public static (string Name, string Row)[] Parse(string fasta) =>
        [
            .. fasta
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Chunk(2)
                .Select(record => (record[0][1..], record[1])),
        ];

    public static string Fasta(IEnumerable<(string Name, string Row)> rows) =>
        string.Concat(rows.Select(row => $">{row.Name}\n{row.Row}\n"));

    public static string Random(string letters, int length, Random random) =>
        new(random.GetItems(letters.AsSpan(), length));

    /// <summary>Genes without gaps or stops, in each of which a fifth of an ancestor's codons are others.</summary>
    public static (string Name, string Row)[] Coding(int taxa, int codons, int seed)
    {
        var random = new Random(seed);
        string Codon() => Random("ACGT", 3, random) is not ("TAA" or "TAG" or "TGA") and var codon ? codon : Codon();
        string[] ancestor = [.. Enumerable.Range(0, codons).Select(_ => Codon())];
        string Gene() => string.Concat(ancestor.Select(codon => random.Next(5) == 0 ? Codon() : codon));
        return [.. Enumerable.Range(0, taxa).Select(taxon => ($"g{taxon}", Gene()))];
    }

    /// <summary>Those that hold a residue.</summary>
    public static IEnumerable<int> Columns(string row) =>
        Enumerable.Range(0, row.Length).Where(column => row[column] != '-');

    public static string OtherStrand(string row) =>
        string.Concat(row.Reverse().Select(letter => "TGCAYR"["ACGTRY".IndexOf(letter)]));

    /// <summary>The share of the true pairs of residues that rows in the same order have in one column too.</summary>
    public double PairsFound((string Name, string Row)[] aligned)
    {
        static double Pairs<T>(IEnumerable<T> residues)
            where T : notnull => residues.CountBy(residue => residue).Sum(group => group.Value * (group.Value - 1.0));
        (int True, int Found)[] residues =
        [
            .. Truth.Zip(aligned).SelectMany(rows => Columns(rows.First.Row).Zip(Columns(rows.Second.Row))),
        ];
        return Pairs(residues) / Pairs(residues.Select(residue => residue.True));
    }
}
