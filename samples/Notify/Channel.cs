namespace Notify;

public enum Channel
{
    Email,
    Chat,
    Webhook,
}
