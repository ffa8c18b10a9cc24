using System.Text;
using Sbix.Cli;
using Sbix.Cli.Output;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Tests.Cli;
using Sbix.Trees;

namespace Sbix.Tests.Formats;

public sealed class OutputTests : IDisposable
{
    private const string Alignment = ">a\nACGTACGT\n>b\nACGTACGA\n";

    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void A_write_that_fails_or_is_cancelled_leaves_the_old_file_and_nothing_else()
    {
        string path = cli.Write("out", "old");
        using var cancellation = new CancellationTokenSource();
        Assert.Throws<IOException>(() =>
            OutputFile.Write(path, stream => WriteThen(stream, () => throw new IOException("full")), default)
        );
        Assert.Throws<OperationCanceledException>(() =>
            OutputFile.Write(path, stream => WriteThen(stream, cancellation.Cancel), cancellation.Token)
        );
        Assert.Equal("old", cli.Read("out"));
        Assert.Equal([path], Directory.GetFiles(cli.Folder));
    }

    [Fact]
    public void A_file_is_replaced_through_its_link_and_keeps_its_permissions()
    {
        if (OperatingSystem.IsWindows())
            return;
        string target = cli.Write("target", "old");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(cli.PathOf("link"), "target");
        OutputFile.Write(cli.PathOf("link"), stream => stream.Write("new"u8), default);
        Assert.Equal(("new", "target"), (cli.Read("target"), new FileInfo(cli.PathOf("link")).LinkTarget));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Theory]
    [InlineData("out.gz", 0x1F)]
    [InlineData("out.zst", 0x28)]
    [InlineData("out.XZ", 0xFD)]
    [InlineData("out.bz2", 0x42)]
    [InlineData("out.zip", 0x50)]
    public void A_file_is_compressed_as_its_name_says(string name, byte firstByte)
    {
        // Noise fills several chunks of any compression, and does not shrink.
        var noise = new byte[150_000];
        new Random(1).NextBytes(noise);
        string[] lines = [.. noise.Chunk(50).Select(Convert.ToBase64String), .. Enumerable.Repeat("the same", 30_000)];
        OutputFile.Write(
            cli.PathOf(name),
            stream => Array.ForEach(lines, line => stream.Write(Encoding.ASCII.GetBytes(line + "\n"))),
            default
        );
        Assert.Equal(firstByte, File.ReadAllBytes(cli.PathOf(name))[0]);

        using var input = new OpenedInput(new InputFile(cli.PathOf(name)), RunContext.Silent);
        LineReader reader = input.ReadLines(null);
        Assert.All(lines, line =>
            Assert.Equal(line, reader.Next(out ReadOnlySpan<byte> read) ? reader.Decode(read) : null)
        );
        Assert.False(reader.Next(out _));
    }

    [Theory]
    [InlineData("out.lz4")]
    [InlineData("out.tar.gz")]
    public void A_compression_that_cannot_be_written_is_refused(string name) =>
        cli.Run("dist", cli.Write("in", Alignment), "-o", cli.PathOf(name)).Fails(2, "end the name in .gz");

    [Fact]
    public void An_output_never_replaces_an_input()
    {
        string input = cli.Write("in", Alignment);
        cli.Run("dist", input, "-o", Path.Combine(cli.Folder, ".", "in")).Fails(2, "would replace an input");
        Assert.Equal(Alignment, cli.Read("in"));
    }

    [Fact]
    public void An_output_that_cannot_be_written_is_refused_before_the_input_is_read()
    {
        cli.Run("dist", cli.PathOf("absent"), "-o", cli.PathOf("no/out")).Fails(1, "its folder does not exist");
        cli.Run("dist", cli.PathOf("absent"), "-o", cli.Folder).Fails(1, "not the name of a file");
    }

    [Theory]
    [InlineData(true, 0, "")]
    [InlineData(false, 1, "sbix: error: cannot write standard output: No space left\n")]
    public void A_closed_pipe_is_quiet_and_a_full_disk_is_not(bool closedPipe, int exitCode, string message)
    {
        int code =
            !closedPipe ? 28
            : OperatingSystem.IsWindows() ? 109
            : 32;
        using var output = new FailingStream(new IOException("No space left", code));
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(() => Stream.Null, output, error, ShowsProgress: false, default);
        Assert.Equal(
            (exitCode, message),
            (App.Run(["dist", cli.Write("in", Alignment), "--quiet"], terminal), error.ToString())
        );
    }

    [Fact]
    public void A_log_that_cannot_be_written_does_not_cost_the_result()
    {
        using var output = new MemoryStream();
        using var error = new StreamWriter(new LogOutput(() => new FailingStream(new IOException("No space left"))))
        {
            AutoFlush = true,
        };
        var terminal = new Terminal(() => Stream.Null, output, error, ShowsProgress: false, default);
        Assert.Equal(0, App.Run(["infer", cli.Write("in", Alignment)], terminal));
        Assert.Equal(["a", "b"], Newick.Parse(Encoding.UTF8.GetString(output.ToArray())).LeafNames().Order());
    }

    [Fact]
    public void Control_characters_in_names_reach_no_terminal()
    {
        cli.Input = "(('a\u001B[2J',b),(c,'d\u202E'));";
        string warning = cli.Run("root", "-", "--outgroup", "b,c,a\u001B[2J,x\u009B").Error;
        Assert.Contains(@"'x\u009B'", warning);
        CliResult result = cli.Run("compare", cli.Write("other", "(b,c,e,f);"), "-");
        result.Fails(1, @"'a\u001B[2J', 'd\u202E'");
    }

    [Fact]
    public void The_reading_flags_reach_the_readers()
    {
        cli.Input = "3\nA 100 90 80\nB 80 100 70\nC 80 70 100\n";
        cli.Run("infer", "-", "--values", "similarity").Fails(1, "--average");
        Tree tree = Newick.Parse(cli.Run("infer", "-", "--values", "similarity", "--average").Succeeds());
        Assert.Equal((0.15 + 0.2 + 0.3) / 2, tree.Leaves().Sum(leaf => tree.Length(leaf) ?? 0), 1e-6);
        cli.Run("infer", "-", "--format", "fasta").Fails(1, "a FASTA file starts with '>'");
        cli.Run("infer", "-", "--encoding", "runes").Fails(2, "--encoding takes");
    }

    private static void WriteThen(Stream stream, Action then)
    {
        stream.Write("new"u8);
        then();
    }

    private sealed class FailingStream(IOException failure) : ForwardStream
    {
        public override bool CanWrite => true;

        public override void Write(byte[] buffer, int offset, int count) => throw failure;
    }
}
