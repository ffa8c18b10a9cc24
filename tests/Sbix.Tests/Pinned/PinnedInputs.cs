using Sbix.Tests.Cli;

namespace Sbix.Tests.Pinned;

/// <summary>Seeded inputs for the pinned commands, which name them as @file.</summary>
public sealed class PinnedInputs : IDisposable
{
    private readonly CliRunner cli = new();

    public PinnedInputs()
    {
        Run("simulate --taxa 40 --sites 400 --rate 0.08 --model k80 --gamma 0.7 --tree @dna.nwk -o @dna");
        Run("simulate --taxa 30 --sites 300 --rate 0.04 -o @binary");
        Run("simulate --taxa 600 --sites 200 --rate 0.03 --model k80 -o @medium");
        Run("simulate --taxa 2100 --sites 200 --rate 0.03 --model k80 -o @large");
        Run("simulate --taxa 60 --sites 20000 --rate 0.00005 --model k80 -o @outbreak");
        Run("simulate --taxa 2100 --sites 12000 --rate 0.00005 --model k80 -o @epidemic");
        Run("dist @dna --model k80 -o @matrix");
        Run("dist @large --model jc69 -o @large-matrix");
        cli.Write("protein", string.Join('\n', File.ReadLines(cli.PathOf("dna")).Select(AsProtein)));
        foreach (var (name, taxa) in new[] { ("dna", 30), ("large", 2080) })
        {
            cli.Input = string.Join('\n', File.ReadLines(cli.PathOf(name)).Take(2 * taxa));
            Run($"infer - --method nj -o @{name}-old.nwk");
        }
    }

    public string Run(string command) =>
        cli.Run([.. command.Split(' ').Select(word => word[0] == '@' ? cli.PathOf(word[1..]) : word)]).Succeeds();

    public void Dispose() => cli.Dispose();

    /// <summary>Each pair of bases becomes one of 16 amino acids.</summary>
    private static string AsProtein(string line) =>
        line[0] == '>'
            ? line
            : string.Concat(
                line.Chunk(2)
                    .Select(pair => "ARNDCQEGHILKMFPS"[(4 * "ACGT".IndexOf(pair[0])) + "ACGT".IndexOf(pair[1])])
            );
}
