using System.Globalization;
using Sbix.Formats;

namespace Sbix.Clustering;

/// <summary>The cluster of each sample, at each threshold. A sample on its own is a cluster too.</summary>
public sealed class ClusterResult
{
    internal const string NameHeading = "taxon";

    internal ClusterResult(IReadOnlyList<string> names, IReadOnlyList<double> thresholds, string[][] clusters) =>
        (Names, Thresholds, Clusters) = (names, thresholds, clusters);

    /// <summary>The samples, in input order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The thresholds, in the order in which they were given.</summary>
    public IReadOnlyList<double> Thresholds { get; }

    /// <summary>For each threshold, the name of each sample's cluster.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Clusters { get; }

    /// <summary>What was read, how it was measured and what was found, a line each, for people.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; internal init; } = [];

    /// <summary>The merges, splits and new clusters since <see cref="ClusterOptions.Previous"/>, a line each.</summary>
    public IReadOnlyList<string> Changes { get; internal init; } = [];

    /// <summary>Writes a TSV table: the sample, and a column for each threshold.</summary>
    public void Write(Stream output)
    {
        var text = new TextBuffer(output);
        text.Append(string.Join('\t', Thresholds.Select(HeadingOf).Prepend(NameHeading))).Append('\n');
        for (int taxon = 0; taxon < Names.Count; taxon++)
        {
            text.Append(TableText.Cell(Names[taxon]));
            foreach (IReadOnlyList<string> clusters in Clusters)
                text.Append('\t').Append(TableText.Cell(clusters[taxon]));
            text.Append('\n');
        }
        text.Flush();
    }

    internal static string Spell(double threshold) =>
        threshold.ToString("0.####################", CultureInfo.InvariantCulture);

    internal static string HeadingOf(double threshold) => $"cluster_{Spell(threshold)}";
}
