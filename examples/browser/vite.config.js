import tenon from '@tenon/compiler/vite';

export default { plugins: [tenon()] };
