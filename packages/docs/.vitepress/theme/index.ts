import type { Theme } from 'vitepress';
import DefaultTheme from 'vitepress/theme-without-fonts';
import { defineAsyncComponent } from 'vue';
import LiveExample from '../../src/example/LiveExample.vue';
import './style.css';
import './home.css';

const Playground = defineAsyncComponent(() => import('../../src/components/ProblemPlayground.vue'));

export default {
  extends: DefaultTheme,
  enhanceApp: ({ app }) => void app.component('Playground', Playground).component('LiveExample', LiveExample),
} satisfies Theme;
