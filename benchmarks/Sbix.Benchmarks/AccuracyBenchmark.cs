using System.Globalization;

namespace Sbix.Benchmarks;

/// <summary>A row of an index of alignments. Paths in an index are relative to its folder.</summary>
internal sealed record IndexedSet(
    string Name,
    string Alignment,
    string Reference,
    string Kind,
    int Taxa,
    bool IsTrue,
    int? FastMe,
    int? FastTree
)
{
    public static IndexedSet[] ReadAll(string index)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(index))!;
        string[][] lines = [.. File.ReadLines(index).Where(line => line.Length > 0).Select(line => line.Split('\t'))];
        return
        [
            .. lines
                .Skip(1)
                .Select(cells =>
                {
                    string Cell(string column) => cells.ElementAtOrDefault(Array.IndexOf(lines[0], column)) ?? "-";
                    int? Number(string column) =>
                        int.TryParse(Cell(column), CultureInfo.InvariantCulture, out int value) ? value : null;
                    return new IndexedSet(
                        Cell("alignment"),
                        Path.Combine(folder, Cell("alignment")),
                        Path.Combine(folder, Cell("reference")),
                        Cell("kind"),
                        Number("taxa") ?? 0,
                        Cell("reference_kind") == "true",
                        Number("fastme_missed"),
                        Number("fasttree_missed")
                    );
                }),
        ];
    }
}

/// <summary>
/// The default, with no flags, on every alignment of an index, beside the index's figures for FastME and FastTree.
/// </summary>
internal static class AccuracyBenchmark
{
    public static void Run(Workbench bench, string index, bool timesFastTree)
    {
        string? fastTree = timesFastTree ? Workbench.Find("FastTree", "fasttree") : null;
        var results = new List<(IndexedSet Set, int Missed)>();
        Table.Header("alignment", "taxa", "sbix", "FastME", "FastTree", "sbix's time", "FastTree's time");
        foreach (IndexedSet set in IndexedSet.ReadAll(index))
        {
            bool isTimed = fastTree is not null && set is { Taxa: >= 1000, Kind: "dna" };
            Measurement run = isTimed
                ? bench.Time("sbix", "infer", set.Alignment)
                : bench.Run("sbix", "infer", set.Alignment);
            results.Add((set, Workbench.Missed(Workbench.ReadTree(set.Reference), Workbench.ReadTree(run.Output))));
            double? theirs = isTimed ? bench.Run(fastTree!, "-nt", "-gtr", set.Alignment).Seconds : null;
            Table.Row(
                set.Name,
                set.Taxa,
                results[^1].Missed,
                set.FastMe,
                set.FastTree,
                $"{run.Seconds:0.00} s",
                isTimed ? $"{theirs:0.0} s ({theirs / run.Seconds:0} times)" : null
            );
        }

        Table.Header("sets", "sbix", "FastME", "ratio", "FastTree");
        void Total(string name, Func<IndexedSet, bool> belongs)
        {
            var group = results.Where(result => belongs(result.Set)).ToArray();
            int ours = group.Sum(result => result.Missed),
                fastMe = group.Sum(result => result.Set.FastMe ?? 0);
            int? theirs = group.All(result => result.Set.FastTree is not null)
                ? group.Sum(result => result.Set.FastTree)
                : null;
            if (group.Length > 0)
                Table.Row($"{name} ({group.Length})", ours, fastMe, $"{(double)ours / fastMe:0.00}", theirs);
        }
        Total("true trees", set => set.IsTrue);
        Total("true trees, DNA", set => set is { IsTrue: true, Kind: "dna" });
        Total("true trees, protein", set => set is { IsTrue: true, Kind: "protein" });
        Total("real", set => !set.IsTrue);
        Total("real DNA and protein", set => !set.IsTrue && set.Kind != "binary");
        Total("all protein", set => set.Kind == "protein");
    }
}
