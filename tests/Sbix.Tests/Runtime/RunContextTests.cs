using Sbix.Cli;
using Sbix.Runtime;

namespace Sbix.Tests.Runtime;

public class RunContextTests
{
    [Fact]
    public void Every_index_is_run_once_and_no_worker_twice_at_a_time()
    {
        var context = new RunContext { Threads = 4 };
        for (int count = 0; count < 300; count++)
        {
            var (runs, busy) = (new int[count], new int[4]);
            context.For(count, (index, worker) =>
            {
                Assert.Equal(1, Interlocked.Increment(ref busy[worker]));
                Thread.SpinWait(50);
                runs[index]++;
                Interlocked.Decrement(ref busy[worker]);
            });
            Assert.All(runs, times => Assert.Equal(1, times));
        }
    }

    [Fact]
    public void The_first_failure_is_the_one_that_is_thrown()
    {
        for (int trial = 0; trial < 50; trial++)
        {
            var error = Assert.Throws<InputException>(() => new RunContext { Threads = 4 }.For(100, (index, _) =>
                {
                    if (index >= 40)
                        throw new InputException("file", index, "bad");
                }));
            Assert.Equal("file: line 40: bad", error.Message);
        }
    }

    [Fact]
    public void Work_that_cannot_fit_is_refused_with_its_size() =>
        Assert.Contains(
            "file: a table needs 1,000,000.0 GB of memory",
            Assert.Throws<InputException>(() => MemoryBudget.Require(1e15, "file", "a table", "use less")).Message
        );

    [Theory]
    [InlineData(true, "\r[#####               ] joining: 25%, about 2 min left")]
    [InlineData(false, "joining: 25%, about 2 min left\n")]
    public void Only_a_long_stage_shows_progress_and_only_a_terminal_a_bar(bool terminal, string expected)
    {
        var (clock, error) = (new SetClock(), new StringWriter { NewLine = "\n" });
        var line = new ProgressLine(error, terminal, clock);
        line.Report(new RunProgress("joining", 0));
        clock.Seconds = 40;
        line.Report(new RunProgress("joining", 0.25));
        Assert.Equal(expected, error.ToString());
    }

    private sealed class SetClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
