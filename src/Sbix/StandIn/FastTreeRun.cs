using System.Buffers;
using Sbix.Distances.Kinds;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.StandIn;

/// <summary>Reads and writes files by FastTree's rules, which were learnt by running version 2.1.11.</summary>
internal sealed class FastTreeRun(FastTreeOptions options, RunContext context)
{
    /// <summary>What stands in a matrix for a pair without a distance: as a share, and corrected.</summary>
    private const float RawCeiling = 1;
    private const float Ceiling = 3;

    private static readonly SearchValues<char> Punctuation = SearchValues.Create("()[],:;' ");

    public void Complete(InputFile file, Stream output)
    {
        Alignment? splits = options.Constraints is { } constraints ? Read(constraints, DataType.Binary).First() : null;
        Tree[]? starts = options.StartTrees is { } trees ? ReadStarts(trees) : null;
        var text = new TextBuffer();
        int count = 0;
        foreach (Alignment alignment in Read(file, options.IsDna ? DataType.Dna : DataType.Protein))
        {
            if (count == options.Alignments)
            {
                context.Warn(
                    Invariant($"{file.Name}: holds more alignments than the {count} asked for; the rest are left out")
                );
                break;
            }
            options.Log?.Invoke(Invariant($"Read {alignment.TaxonCount} sequences, {alignment.SiteCount} positions"));
            if (options.WritesMatrix)
                WriteMatrix(alignment, output);
            else
                Append(
                    text,
                    new FastTreeSearch(options, context).Run(
                        alignment,
                        starts?[options.SharesStartTree ? 0 : count],
                        splits
                    )
                );
            count++;
        }
        if (count < options.Alignments)
            throw new InputException(
                file.Name,
                Invariant($"holds {count} of the {options.Alignments} alignments asked for; check that it is complete")
            );
        text.MoveTo(output);
        options.Log?.Invoke("TreeCompleted");
    }

    private Tree[] ReadStarts(InputFile file)
    {
        int needed = options.SharesStartTree ? 1 : options.Alignments;
        Tree[] starts = [.. TreeReader.Read(file, context, needed)];
        return starts.Length == needed
            ? starts
            : throw new InputException(
                file.Name,
                Invariant($"holds {starts.Length} trees for {needed} alignments; give one for each")
            );
    }

    private IEnumerable<Alignment> Read(InputFile file, DataType type)
    {
        var rules = new ReadOptions
        {
            DataType = type,
            Align = AlignMode.Never,
            Dots = DotMeaning.Gap,
            WholeHeaders = true,
            NameEnds = options.QuotesNames ? "'\t" : "(),: \t",
            IsLenient = true,
        };
        InputException NoAlignment() => new(file.Name, "holds no alignment; give aligned FASTA or PHYLIP");
        using var opened = new RecognisedFile(file, rules, context);
        if (opened.Format.Read is null)
            throw NoAlignment();
        foreach (Dataset data in DatasetReader.ReadOne(opened))
            yield return Evidence.ColumnsOf(data, context) is { } alignment && alignment.Alphabet.Type == type
                ? alignment
                : throw NoAlignment();
    }

    private void WriteMatrix(Alignment alignment, Stream output)
    {
        var estimator = FastTreeSearch
            .PairModelOf(options)
            .EstimatorFor(PackedAlignment.Of(alignment, context), context);
        int[] taxa = [.. Enumerable.Range(0, alignment.TaxonCount)];
        float ceiling = options.HasRawDistances ? RawCeiling : Ceiling;
        void Fill(int taxon, Span<float> row)
        {
            estimator.Estimate(taxon, taxa, row);

            // A saturated pair has a negative sign, and one that shares no site NaN.
            foreach (ref float distance in row)
                distance = distance >= 0 ? Math.Min(distance, ceiling) : ceiling;
            row[taxon] = 0;
        }
        MatrixWriter.Write(output, alignment.Names, Fill, MatrixFormat.Phylip, context);
    }

    private void Append(TextBuffer text, Tree tree)
    {
        string[] awkward = Array.FindAll(tree.LeafNames(), name => name.AsSpan().ContainsAny(Punctuation));
        if (awkward.Length > 0 && !options.QuotesNames)
            context.Warn(
                $"{tree.Source}: without quotes, programs may misread the names {TaxonIndex.Describe(awkward)}; "
                    + "have them quoted"
            );
        void WriteNode(int node)
        {
            if (tree.IsLeaf(node))
                text.Append(
                    options.QuotesNames
                        ? $"'{tree.Name(node)!.Replace("'", "''", StringComparison.Ordinal)}'"
                        : tree.Name(node)!
                );
            else if (node > 0 && tree.Support(node) is { } perCent)
                text.Append(Invariant($"{perCent / 100:0.000}"));
            if (node > 0)
                text.Append(Invariant($":{tree.Length(node) ?? 0:0.000000000}"));
        }
        TreeWriter.WriteNewick(text, tree, WriteNode).Append('\n');
    }
}
