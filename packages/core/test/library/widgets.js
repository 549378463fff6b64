// Stands for a published package: minified JavaScript that Tenon never compiled, beside its declarations.
const kind = Symbol('kind');
exports.Widget = class a {
  constructor(clock) {
    this.clock = clock;
    this.theme = undefined;
    this.cache = undefined;
  }
  redraw() {}
  get size() {
    return 1;
  }
};
exports.Button = class b extends exports.Widget {
  icon;
};
exports.Repository = class c {
  constructor(source) {
    this.source = source;
  }
};
exports.Tagged = class d {
  get [kind]() {
    return this.tag;
  }
  set [kind](value) {
    this.tag = value;
  }
};
exports.Handle = class e {
  connection;
};
exports.audited = (Base) =>
  class extends Base {
    auditor;
  };
exports.holderOf = () =>
  class {
    constructor(item) {
      this.item = item;
    }
  };
exports.traced = (cls) =>
  class extends cls {
    constructor(...args) {
      super(...args);
    }
  };
exports.Panel = class f extends exports.Button {
  border;
};
