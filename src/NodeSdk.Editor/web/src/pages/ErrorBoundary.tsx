import { Component, type ReactNode } from 'react';
import { messageOf } from '../ui/notices';
import { Page } from './Page';

/** Shows the error if its children fail to render, so that a graph that cannot be drawn does not leave a blank page. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: string }> {
  override state: { error?: string } = {};

  static getDerivedStateFromError(error: unknown): { error: string } {
    return { error: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) {
      return this.props.children;
    }

    return (
      <Page title="This page cannot be shown" error={this.state.error}>
        <p>Your unsaved work is kept.</p>
      </Page>
    );
  }
}
