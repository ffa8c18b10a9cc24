using System.Security.Cryptography;
using System.Text;

namespace Sbix.Tests.Pinned;

/// <summary>
/// The output of each kind of plan, as a digest in outputs.tsv. A change that is meant to find other trees replaces
/// the digests that the failures print; any other change leaves them as they are.
/// </summary>
public sealed class PinnedOutputTests(PinnedInputs inputs) : IClassFixture<PinnedInputs>
{
    public static TheoryData<string, string> Cases()
    {
        var cases = new TheoryData<string, string>();
        foreach (
            string[] cells in File.ReadLines(Repository.PathOf("tests/Sbix.Tests/Pinned/outputs.tsv"))
                .Select(line => line.Split('\t'))
        )
            cases.Add(cells[0], cells[1]);
        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_output_is_the_pinned_one(string command, string digest)
    {
        byte[] output = Encoding.UTF8.GetBytes(inputs.Run(command));
        string found = Convert.ToHexStringLower(SHA256.HashData(output))[..16];
        Assert.True(found == digest, $"now: {command}\t{found}");
    }
}
