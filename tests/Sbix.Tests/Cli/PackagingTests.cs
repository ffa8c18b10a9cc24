using System.Text;
using Sbix.Formats;
using Sbix.Tests.Formats;
using Sbix.Vectors;

namespace Sbix.Tests.Cli;

/// <summary>
/// What a native build could lose to trimming, run through the command, so that it is tested on that build too.
/// </summary>
public sealed class PackagingTests : IDisposable
{
    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("gzip")]
    [InlineData("zstd")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    public void Compressed_input_is_read(string kind) =>
        Assert.Contains("0.25", Run("dist", ContainerTests.Compress(kind, ">a\nACGT\n>b\nACGA\n"), "--model", "p"));

    [Fact]
    public void A_workbook_is_read() =>
        Assert.Equal(["7", "A", "C"], Newick.Parse(Run("infer", ContainerTests.Workbook())).LeafNames().Order());

    [Theory]
    [InlineData("shift_jis", "日本")]
    [InlineData("windows-1250", "Łódź")]
    public void A_code_page_is_read(string encoding, string name)
    {
        byte[] bytes = CodePagesEncodingProvider
            .Instance.GetEncoding(encoding)!
            .GetBytes($"3\n{name} 0 1 1\nb 1 0 1\nc 1 1 0\n");
        Assert.Contains(name, Run("infer", bytes, "--encoding", encoding));
    }

    [Fact]
    public void The_summary_ends_with_the_width_of_the_kernels()
    {
        cli.Input = "3\na 0 1 1\nb 1 0 1\nc 1 1 0\n";
        string summary = cli.Run("infer", "-").Error;

        // On processors that slow down for AVX-512 the JIT keeps to 256 bits, and the native build does not.
        int[] widths =
        [
            32 * (int)LaneMath.Widest,
            .. System.Runtime.Intrinsics.X86.Avx512F.IsSupported ? [512] : Array.Empty<int>(),
        ];
        Assert.Contains(widths, bits => summary.EndsWith($"; {bits}-bit vectors\n", StringComparison.Ordinal));
    }

    private string Run(string command, byte[] input, params string[] flags)
    {
        File.WriteAllBytes(cli.PathOf("input"), input);
        return cli.Run([command, cli.PathOf("input"), .. flags]).Succeeds();
    }
}
