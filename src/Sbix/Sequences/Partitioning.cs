using static System.FormattableString;

namespace Sbix.Sequences;

/// <summary>Columns of an alignment that have a model and a rate of their own.</summary>
/// <param name="Name">What the summary calls them.</param>
/// <param name="Columns">The columns, counted from 0.</param>
/// <param name="Model">Their model, such as <c>GTR+G4</c>; null for the run's.</param>
public sealed record Partition(string Name, IReadOnlyList<int> Columns, string? Model = null);

/// <summary>The partition of each column of an alignment.</summary>
internal sealed class Partitioning((string Name, string? Model)[] parts, int[] partOfColumn)
{
    public IReadOnlyList<(string Name, string? Model)> Parts => parts;

    /// <summary>Throws unless the partitions hold every column once.</summary>
    public static Partitioning Of(IReadOnlyList<Partition> partitions, Alignment alignment)
    {
        InputException Refusal(FormattableString problem) =>
            new(alignment.Source, Invariant(problem) + "; correct the partitions");
        var partOfColumn = new int[alignment.SiteCount];
        Array.Fill(partOfColumn, -1);
        foreach (var (index, partition) in partitions.Index())
        {
            string name = partition.Name;
            foreach (int column in partition.Columns)
            {
                if ((uint)column >= partOfColumn.Length)
                    throw Refusal(
                        $"the partition '{name}' has column {column + 1}, but the alignment has {alignment.SiteCount}"
                    );
                if (partOfColumn[column] >= 0 && partOfColumn[column] != index)
                    throw Refusal(
                        $"column {column + 1} is in both '{partitions[partOfColumn[column]].Name}' and '{name}'"
                    );
                partOfColumn[column] = index;
            }
        }
        int first = Array.IndexOf(partOfColumn, -1);
        if (first >= 0)
            throw Refusal(
                $"{partOfColumn.AsSpan().Count(-1)} columns are in no partition, the first of them column {first + 1}"
            );
        return new Partitioning([.. partitions.Select(partition => (partition.Name, partition.Model))], partOfColumn);
    }

    /// <summary>The partitions of a selection of the columns.</summary>
    public Partitioning Of(int[] columns) => new(parts, Array.ConvertAll(columns, column => partOfColumn[column]));

    /// <summary>The columns of each partition. After a selection, one may have none.</summary>
    public int[][] Columns()
    {
        ILookup<int, int> byPart = Enumerable.Range(0, partOfColumn.Length).ToLookup(column => partOfColumn[column]);
        return [.. Enumerable.Range(0, parts.Length).Select(part => byPart[part].ToArray())];
    }
}
