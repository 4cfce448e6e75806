import { defineTransform } from 'pasmod';

export const banner = defineTransform({
  name: 'banner',
  description: 'Put a banner above each unit',
  run(context) {
    console.log('a stray message');
    for (const unit of context.find('Unit')) {
      if (unit.start === 0) context.insertBefore(unit, '// banner\n');
    }
    if (context.find('Unit')[0].start === 0) {
      context.createFile('notes/banner.txt', 'done\n');
      context.note('banners are new');
    }
  },
});
