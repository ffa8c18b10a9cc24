namespace Sbix.Formats;

/// <summary>
/// Reads the partitions of a NEXUS file: those of its CHARPARTITION, or of MrBayes's PARTITION, or else its CHARSETs.
/// IQ-TREE labels the parts of a CHARPARTITION with their models, and other programs with names.
/// </summary>
internal static class NexusPartitions
{
    /// <summary>Fills <paramref name="sets"/> with the CHARSETs, by their keys.</summary>
    public static List<WrittenPartition> Read(LineReader lines, Dictionary<string, NexusSiteList> sets)
    {
        var nexus = new NexusReader(lines);
        List<WrittenPartition> charsets = [];
        List<(string Command, NexusDefinition Definition)> schemes = [];
        while (nexus.NextBlock(NexusAssumptions.Blocks) is not null)
        {
            while (nexus.NextCommand() is { } command)
            {
                if (command.TrimEnd('*') is "charpartition" or "partition")
                {
                    schemes.Add((command, NexusDefinition.Read(nexus, command)));
                }
                else if (command == "charset")
                {
                    var set = NexusDefinition.Read(nexus, command);
                    sets[NexusTaxa.Key(set.Name)] = set.List;
                    charsets.Add(new WrittenPartition(set.Name, null, set.List));
                }
                else
                {
                    nexus.SkipCommand();
                }
            }
        }
        if (schemes.Count == 0)
            return charsets;

        var (kind, scheme) = schemes[Math.Max(0, schemes.FindIndex(other => other.Definition.IsDefault))];
        if (schemes.Count > 1)
            lines.Context.Warn(
                $"{lines.Source}: of {schemes.Count} ways to partition, only {scheme.List.Command} is used"
            );
        return PartsOf(scheme.List, hasLabels: kind != "partition", sets, lines);
    }

    private static List<WrittenPartition> PartsOf(
        NexusSiteList scheme,
        bool hasLabels,
        Dictionary<string, NexusSiteList> sets,
        LineReader lines
    )
    {
        if (scheme.IsVector)
        {
            throw new InputException(
                lines.Source,
                scheme.Line,
                $"{scheme.Command} is a VECTOR; list the columns of each part instead"
            );
        }
        List<(string Label, List<string> Words)> parts = [.. SplitAtCommas(scheme.Parts).Select(Labelled)];
        bool labelsAreModels =
            hasLabels && parts.Exists(part => PartitionModel.IsMeant(part.Label) || part.Label.Contains('+'));
        if (hasLabels && !labelsAreModels && parts.Exists(part => part.Label.Length > 0))
            lines.Context.Note(
                $"{lines.Source}: the labels of {scheme.Command} are taken for names, as none is a model"
            );

        List<WrittenPartition> partitions = [];
        foreach (var (label, words) in parts)
        {
            bool isOneSet = words is [var only] && sets.ContainsKey(NexusTaxa.Key(only));
            bool isNamed = hasLabels && !labelsAreModels && label.Length > 0;
            string name =
                isOneSet ? words[0]
                : isNamed ? label
                : string.Join(' ', words);
            NexusSiteList list = scheme with { Command = $"the partition {TaxonNames.Show(name)}", Parts = words };
            partitions.Add(new WrittenPartition(name, labelsAreModels && label.Length > 0 ? label : null, list));
        }
        return partitions;
    }

    /// <summary>IQ-TREE writes a part's fitted rate in braces after its set. It is fitted anew.</summary>
    private static (string Label, List<string> Words) Labelled(List<string> words)
    {
        int colon = words.IndexOf(":");
        List<string> columns =
        [
            .. words.Skip(colon + 1).Select(word => word.Split('{')[0]).Where(word => word.Length > 0),
        ];
        return (string.Concat(words.Take(colon)), columns);
    }

    /// <summary>Commas in a model's braces part nothing.</summary>
    private static List<List<string>> SplitAtCommas(IReadOnlyList<string> words)
    {
        List<List<string>> parts =
        [
            [],
        ];
        int depth = 0;
        foreach (string word in words)
        {
            depth += word.AsSpan().Count('{') - word.AsSpan().Count('}');
            if (word == "," && depth == 0)
                parts.Add([]);
            else
                parts[^1].Add(word);
        }
        return parts;
    }
}
