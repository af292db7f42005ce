namespace NodeSdk;

/// <summary>Creates the pauses and stops that a node can return in place of outputs or an error.</summary>
public static class NodeResult
{
    /// <summary>Pauses the run until someone answers. The node is then called again, with <see cref="NodeContext.Answer"/>.</summary>
    /// <param name="question">Whatever the one who answers needs to see.</param>
    public static NodeInterruption Pause(NodeValue question) => new(InterruptionKind.Pause) { Question = question.ToPlain() };

    /// <summary>
    /// Pauses the run until a time. The node is called again when the run is resumed, which a caller may do before that time.
    /// </summary>
    public static NodeInterruption PauseUntil(DateTimeOffset time) => new(InterruptionKind.Pause) { Until = time };

    /// <summary>Ends the whole run successfully, with the outputs that it has so far. Work in flight is cancelled.</summary>
    public static NodeInterruption Stop() => new(InterruptionKind.Stop);
}
