namespace NodeSdk;

/// <summary>The exit code, standard output and standard error of a process that has ended.</summary>
internal sealed record Finished(int Code, string Out, string Error)
{
    /// <summary>Asserts that the exit code is 0, and shows the output if it is not.</summary>
    public Finished Succeeded()
    {
        Assert.True(Code == 0, Out + Error);
        return this;
    }
}
