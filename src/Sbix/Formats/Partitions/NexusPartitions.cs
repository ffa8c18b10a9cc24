namespace Sbix.Formats;

/// <summary>
/// Reads the partitions of a NEXUS file: those of its CHARPARTITION, or of MrBayes's PARTITION, or else its CHARSETs.
/// IQ-TREE labels the parts of a CHARPARTITION with their models, and other programs with names.
/// </summary>
internal static class NexusPartitions
{
    /// <summary>Whether the text is NEXUS, or holds a block of it. It is then read up to that.</summary>
    public static bool AreAhead(LineReader lines)
    {
        long start = 0;
        using (lines.LookAhead())
        {
            while (start == 0 && lines.NextFilled(out ReadOnlySpan<byte> line))
                start =
                    NexusReader.IsFirstLine(line) || Words.StartsWithIgnoringCase(Words.TrimStart(line), "begin "u8)
                        ? lines.Number
                        : 0;
        }
        while (lines.Number < start - 1)
            lines.Next(out _);
        return start > 0;
    }

    /// <summary>Fills <paramref name="sets"/> with the CHARSETs, by their keys.</summary>
    public static List<WrittenPartition> Read(LineReader lines, Dictionary<string, NexusSiteList> sets)
    {
        var nexus = new NexusReader(lines, hasMark: NexusReader.IsAhead(lines));
        List<WrittenPartition> charsets = [];
        List<(string Command, NexusDefinition Definition)> schemes = [];
        Dictionary<string, string> settings = [];
        while (nexus.NextBlock(NexusAssumptions.Blocks) is not null)
        {
            while (nexus.NextCommand() is { } command)
            {
                switch (command.TrimEnd('*'))
                {
                    case "charpartition" or "partition":
                        schemes.Add((command, NexusDefinition.Read(nexus, command)));
                        break;
                    case "charset":
                        var set = NexusDefinition.Read(nexus, command);
                        RequireOwnColumns(set.List, lines);
                        sets[NexusTaxa.Key(set.Name)] = set.List;
                        charsets.Add(new WrittenPartition(set.Name, null, set.List));
                        break;
                    case "set":
                        nexus.ReadSettings(settings);
                        break;
                    case "lset":
                        lines.Context.Warn(
                            $"{lines.Source}: the models of LSET are not applied; to name models, use a CHARPARTITION"
                        );
                        goto default;
                    default:
                        nexus.SkipCommand();
                        break;
                }
            }
        }
        if (schemes.Count == 0)
            return charsets;

        // MrBayes counts its own scheme, with one part, as the first.
        int chosen = schemes.FindIndex(other => other.Definition.IsDefault);
        if (settings.TryGetValue("partition", out string? name))
        {
            chosen =
                NexusTaxa.NumberIn(name) - 2
                ?? schemes.FindIndex(other => NexusTaxa.Key(other.Definition.Name) == NexusTaxa.Key(name));
            if ((uint)chosen >= schemes.Count)
                throw new InputException(
                    lines.Source,
                    $"SET PARTITION chooses {TaxonNames.Show(name)}, which the file does not define; "
                        + "choose one that it does"
                );
        }
        var (kind, scheme) = schemes[Math.Max(0, chosen)];
        if (schemes.Count > 1)
            lines.Context.Warn(
                $"{lines.Source}: of {schemes.Count} ways to partition, only {scheme.List.Command} is used"
            );
        return PartsOf(scheme.List, hasLabels: kind != "partition", sets, lines);
    }

    /// <summary>IQ-TREE's sets may lie in files of their own, or be codons.</summary>
    private static void RequireOwnColumns(NexusSiteList list, LineReader lines)
    {
        string? problem = list.Parts switch
        {
            [var file, ":", ..] => $"lies in the file {TaxonNames.Show(file)}; give the alignments themselves, "
                + "which are then joined as partitions",
            [var type, ",", ..] when type.StartsWith("codon", StringComparison.OrdinalIgnoreCase) =>
                "asks for a codon model, which there is not; make a set of each codon position",
            _ => null,
        };
        if (problem is not null)
            throw new InputException(lines.Source, list.Line, $"{list.Command} {problem}");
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
