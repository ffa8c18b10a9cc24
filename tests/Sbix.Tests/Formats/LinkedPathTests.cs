using Sbix.Cli;
using Sbix.Tests.Cli;

namespace Sbix.Tests.Formats;

/// <summary>
/// Paths through links, where home/run is a link to scratch/run. Windows shortens paths as text, and is left out.
/// </summary>
public sealed class LinkedPathTests : IDisposable
{
    private const string Alignment = ">a\nACGTACGT\n>b\nACGTACGA\n";

    private readonly CliRunner cli = new();

    public LinkedPathTests()
    {
        Directory.CreateDirectory(cli.PathOf("home"));
        Directory.CreateDirectory(cli.PathOf("scratch/run"));
        cli.Write("home/file", "unrelated");
        cli.Write("scratch/file", Alignment);
        if (OperatingSystem.IsWindows())
            return;
        Directory.CreateSymbolicLink(cli.PathOf("home/run"), "../scratch/run");
        File.CreateSymbolicLink(cli.PathOf("scratch/run/link"), "../file");
        File.CreateSymbolicLink(cli.PathOf("loop"), "loop");
    }

    public static TheoryData<string> WaysToTheFile => ["home/run/link", "home/run/../file"];

    public void Dispose() => cli.Dispose();

    [Theory]
    [MemberData(nameof(WaysToTheFile))]
    public void An_output_goes_where_the_system_would_put_it(string path)
    {
        if (OperatingSystem.IsWindows())
            return;
        cli.Run("infer", cli.Write("in", Alignment), "-o", cli.PathOf(path)).Succeeds();
        Assert.StartsWith("(", cli.Read("scratch/file"));
        Assert.Equal("unrelated", cli.Read("home/file"));
    }

    [Theory]
    [MemberData(nameof(WaysToTheFile))]
    public void An_input_is_read_and_kept_under_any_of_its_names(string path)
    {
        if (OperatingSystem.IsWindows())
            return;
        Assert.Contains("0.125", cli.Run("dist", cli.PathOf(path), "--model", "p").Succeeds());
        cli.Run("infer", cli.PathOf(path), "-o", cli.PathOf("scratch/file")).Fails(2, "would replace an input");
        cli.Run("infer", cli.PathOf("scratch/file"), "--summary", cli.PathOf(path)).Fails(2, "would replace an input");
        Assert.Equal(Alignment, cli.Read("scratch/file"));
    }

    [Fact]
    public void Two_outputs_and_a_loop_are_refused()
    {
        if (OperatingSystem.IsWindows())
            return;
        string input = cli.PathOf("scratch/file");
        cli.Run("infer", input, "-o", cli.PathOf("home/run/new"), "--summary", cli.PathOf("scratch/run/new"))
            .Fails(2, "two outputs");
        cli.Run("infer", input, "-o", cli.PathOf("loop")).Fails(1, "form a loop");
    }

    [Fact]
    public void The_file_behind_standard_input_is_an_input()
    {
        string file = cli.PathOf("scratch/file");
        using var error = new StringWriter();
        var terminal = new Terminal(() => File.OpenRead(file), Stream.Null, error, ShowsProgress: false, default)
        {
            InputPath = file,
        };
        Assert.Equal(2, App.Run(["infer", "-", "-o", file], terminal));
        Assert.Equal(Alignment, cli.Read("scratch/file"));
    }

    [Fact]
    public void The_names_beside_a_matrix_are_an_input()
    {
        string names = cli.Write("cows.dist.id", "f a\nf b\nf c\n");
        cli.Run("infer", cli.Write("cows.dist", "0.1\n0.2\t0.3\n"), "-o", names).Fails(2, "would replace an input");
    }
}
