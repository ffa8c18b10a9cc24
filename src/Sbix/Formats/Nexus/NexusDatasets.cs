using Sbix.Distances;

namespace Sbix.Formats;

/// <summary>Reads the data sets of a NEXUS file: each DATA, CHARACTERS and DISTANCES block is one.</summary>
internal sealed class NexusDatasets
{
    private readonly NexusReader nexus;
    private readonly ReadOptions options;

    // An exclusion set follows its matrix. One with a title can be named from anywhere below, so it waits to the end.
    private readonly List<NexusMatrix> matrices = [];
    private readonly Queue<Func<Dataset>> waiting = new();

    private NexusDatasets(LineReader lines, ReadOptions options) =>
        (nexus, this.options) = (new NexusReader(lines), options);

    public static IEnumerable<Dataset> Read(LineReader lines, ReadOptions options) =>
        new NexusDatasets(lines, options).Read();

    private IEnumerable<Dataset> Read()
    {
        while (
            nexus.NextBlock(["data", "characters", "distances", "unaligned", .. NexusAssumptions.Blocks]) is { } block
        )
        {
            if (block == "unaligned")
                throw nexus.Scanner.Error(
                    "the block holds unaligned sequences; export them as FASTA, which is aligned as it is read"
                );
            if (NexusAssumptions.Blocks.Contains(block))
            {
                new NexusAssumptions(nexus, matrices).ReadBlock(block);
                continue;
            }
            if (matrices.Count == 0 || (block != "distances" && matrices.TrueForAll(matrix => matrix.Title is null)))
            {
                matrices.Clear();
                while (waiting.TryDequeue(out Func<Dataset>? build))
                    yield return build();
            }
            if (block == "distances")
                ReadDistances();
            else
                ReadCharacters();
        }
        while (waiting.TryDequeue(out Func<Dataset>? build))
            yield return build();
    }

    private void ReadDistances()
    {
        DistanceMatrix? matrix = nexus.ReadMatrixBlock(settings => NexusDistancesReader.Read(nexus, settings, options));
        if (matrix is not null)
            waiting.Enqueue(() => matrix);
    }

    private void ReadCharacters()
    {
        List<NexusSiteList> eliminated = [];
        if (
            nexus.ReadMatrixBlock(settings => NexusCharactersReader.Read(nexus, settings, options), eliminated)
            is not { } matrix
        )
            return;
        matrix.Title = nexus.Title;
        matrix.Eliminated.AddRange(eliminated);
        matrices.Add(matrix);
        waiting.Enqueue(() => matrix.Build(nexus.Lines.Context));
    }
}
