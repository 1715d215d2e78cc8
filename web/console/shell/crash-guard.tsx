import { Component, type ReactNode } from 'react';
import { Failure } from '../ui/states';

interface Crash {
  readonly error?: Error;
}

/** An error boundary: the navigation survives a page that throws, or whose chunk is gone after an upgrade. */
export class CrashGuard extends Component<{ children: ReactNode }, Crash> {
  override state: Crash = {};

  static getDerivedStateFromError(error: Error): Crash {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
